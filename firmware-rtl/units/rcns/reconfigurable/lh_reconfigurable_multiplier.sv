// One tree of Booth rows that gives a complex product, a real one of twice the width, or two sums
// of products. The mode changes only where carries go, and which operands each half sees.
//
//   x y = the sum of Y[t] x r^t for t from 0 to N, where Y[t] is a Booth digit of y, from -2 to 2
//
// In real mode r = 4, and a word is plain binary. Otherwise r = 2j, and a word is interleaved: from
// the lowest, a two-bit digit of the real half, one of the imaginary half, and so on. The signs of
// the weights r^t are folded into the digits, so each half is plain binary too. In sums mode the
// real half takes E to H and adds its two products, and the imaginary half takes A to D.
//
// Stage 1 routes the operands, stage 2 sums the rows in redundant binary, and stage 3 converts to
// two's complement.

module lh_reconfigurable_multiplier #(
  parameter  int N = 8,                 // Bits of an operand, in two's complement. It is even.
  localparam int PartBits = 2 * N + 1   // Of a sum of two products.
) (
  input  logic                  clk_i,
  input  logic                  clear_i,      // Empties the pipeline, and reads operation_i.
  input  logic [7:0]            operation_i,  // Complex, Real, or else sums.
  input  logic                  valid_i,
  input  logic                  last_i,       // With valid_i: the term is multiplied.
  input  logic [8*N-1:0]        term_i,       // {A, B, C, D, E, F, G, H}
  output logic                  done_o,       // From when result_o is ready, until clear_i.
  output logic [2*PartBits-1:0] result_o      // The real product, or {real half, imaginary half}.
);
  localparam logic [7:0] Complex = 8'd1, Real = 8'd2;

  // A complex factor is doubled, to make its imaginary part an integer times 2j. That takes one
  // more digit, and leaves the real half of a product times 4 and the imaginary half times 2.
  localparam int Digits = N + 1;
  localparam int FactorBits = 2 * Digits;
  localparam int ReShift = 2, ImShift = 1;
  localparam int HalfDigits = N + 2;  // They hold PartBits + ReShift bits.
  localparam int WordBits = 4 * HalfDigits;
  localparam logic [WordBits-1:0] RealHalf = {HalfDigits{4'b0011}};
  localparam logic [WordBits-1:0] LowerBits = {(2 * HalfDigits){2'b01}};  // Of each digit.

  typedef logic [WordBits-1:0] word_t;
  typedef struct packed {word_t plus, minus;} redundant_t;  // Its value is plus - minus.
  typedef struct packed {logic [FactorBits-1:0] x, y;} factors_t;

  // Twice a word. If it is interleaved, a digit's upper bit skips the other half's digit.
  function automatic word_t doubled(input word_t word, input logic is_real);
    doubled = is_real ? word << 1 : ((word & LowerBits) << 1) | ((word & ~LowerBits) << 3);
  endfunction

  // Two rows of full adders, so that no carry goes further than two bits of its own half.
  function automatic redundant_t added(input redundant_t a, input redundant_t b,
                                       input logic is_real);
    word_t interim, carry, borrow;
    interim = a.plus ^ b.plus ^ a.minus;
    carry   = doubled((a.plus & b.plus) | (~a.minus & (a.plus | b.plus)), is_real);
    borrow  = doubled((interim & b.minus) | (~carry & (interim | b.minus)), is_real);
    added   = {interim ^ b.minus ^ carry, borrow};
  endfunction

  function automatic redundant_t negated(input redundant_t value, input logic negative);
    negated = negative ? {value.minus, value.plus} : value;
  endfunction

  // Two operands as one factor: the real {re, im}, sign-extended; or 2 (re + j im), interleaved.
  function automatic logic [FactorBits-1:0] factor(input logic [N-1:0] re, input logic [N-1:0] im,
                                                   input logic is_real);
    logic [N+1:0] twice_re;
    twice_re = {re[N-1], re, 1'b0};
    factor   = {{2{re[N-1]}}, re, im};
    if (!is_real) begin
      for (int i = 0; i <= N / 2; i++) factor[4*i+:2] = twice_re[2*i+:2];
      for (int i = 0; i < N / 2; i++) factor[4*i+2+:2] = im[2*i+:2];
    end
  endfunction

  // Y[t] x, moved up t digits.
  function automatic redundant_t row(input factors_t factors, input int t, input logic is_real);
    word_t      x, y, twice_y, sign_bits, positive, negative;
    logic [2:0] booth;  // y's digit t, and the bit below it in the same half.
    x       = WordBits'(factors.x);
    y       = WordBits'(factors.y);
    twice_y = doubled(y, is_real);
    booth   = {y[2*t+:2], twice_y[2*t]};
    // The top digit's upper bit weighs negatively; so does the next digit's, if it is imaginary.
    sign_bits = WordBits'({2'b10, !is_real, 1'b0}) << (FactorBits - 4);
    positive  = booth == '0 || booth == '1 ? '0 : x & ~sign_bits;
    negative  = booth == '0 || booth == '1 ? '0 : x & sign_bits;
    if (booth[1] == booth[0]) begin
      positive = doubled(positive, is_real);
      negative = doubled(negative, is_real);
    end
    row = negated({positive << (2 * t), negative << (2 * t)}, booth[2]);
  endfunction

  function automatic redundant_t product(input factors_t for_re, input factors_t for_im,
                                         input logic is_complex, input logic is_real);
    logic [Digits-1:0][2*WordBits-1:0] rows;
    redundant_t                        re_row, im_row;
    for (int t = 0; t < Digits; t++) begin
      // An odd row moves the imaginary half of x into the real half, and j j is -1.
      re_row  = negated(row(for_re, t, is_real), is_complex && t % 2 == 1);
      im_row  = row(for_im, t, is_real);
      rows[t] = (re_row & {2{RealHalf}}) | (im_row & ~{2{RealHalf}});
    end
    for (int span = 1; span < Digits; span = 2 * span) begin
      for (int t = 0; t + span < Digits; t = t + 2 * span) begin
        rows[t] = added(rows[t], rows[t+span], is_real);
      end
    end
    product = rows[0];
  endfunction

  // The real or the imaginary part of an interleaved sum, in two's complement.
  function automatic logic [PartBits-1:0] part_of(input redundant_t sum, input bit imaginary);
    word_t                   sum_plus, sum_minus;
    logic [2*HalfDigits-1:0] half_plus, half_minus, half;
    {sum_plus, sum_minus} = sum;
    for (int i = 0; i < HalfDigits; i++) begin
      half_plus[2*i+:2]  = imaginary ? sum_plus[4*i+2+:2] : sum_plus[4*i+:2];
      half_minus[2*i+:2] = imaginary ? sum_minus[4*i+2+:2] : sum_minus[4*i+:2];
    end
    half    = half_plus - half_minus;
    part_of = half[(imaginary ? ImShift : ReShift)+:PartBits];
  endfunction

  logic [N-1:0] a, b, c, d, e, f, g, h;  // Outside sums mode, e to h repeat a to d.
  factors_t     for_re_q, for_im_q;      // What each half of the tree multiplies.
  redundant_t   sum_q;
  logic         complex_q, real_q, routed_q, summed_q;

  assign {a, b, c, d} = term_i[8*N-1:4*N];
  assign {e, f, g, h} = complex_q || real_q ? {a, b, c, d} : term_i[4*N-1:0];

  always_ff @(posedge clk_i) begin
    routed_q <= valid_i && last_i;
    summed_q <= routed_q;
    if (valid_i) begin
      for_re_q <= {factor(e, f, real_q), factor(g, h, real_q)};
      for_im_q <= {factor(a, b, real_q), factor(c, d, real_q)};
    end
    if (routed_q) sum_q <= product(for_re_q, for_im_q, complex_q, real_q);
    if (summed_q) begin
      done_o   <= 1'b1;
      result_o <= real_q ? sum_q.plus[2*PartBits-1:0] - sum_q.minus[2*PartBits-1:0]
                         : {part_of(sum_q, 1'b0), part_of(sum_q, 1'b1)};
    end
    if (clear_i) begin
      routed_q  <= 1'b0;
      summed_q  <= 1'b0;
      done_o    <= 1'b0;
      complex_q <= operation_i == Complex;
      real_q    <= operation_i == Real;
    end
  end
endmodule
