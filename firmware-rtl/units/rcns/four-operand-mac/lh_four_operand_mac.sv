// A multiply-accumulator of four complex operands, in redundant binary (radix 2, digits -1 to 1):
//
//   re += Re(alpha beta)  = alpha_re beta_re - alpha_im beta_im
//   im += Im(gamma delta) = gamma_re delta_im + gamma_im delta_re
//
// A product x y is a balanced tree of carry-free adders over rows. In the selector version each
// digit of y picks a row of 0 or +-x. In the shift-add version each two digits pick 0, +-x, +-2x or
// +-3x. Stage 1 multiplies, stage 2 accumulates, and stage 3 converts to two's complement.

module lh_four_operand_mac #(
  parameter  int N = 4,  // Digits of an operand's part. It is even.
  parameter  int MaxTerms = 256,
  parameter  bit ShiftAdd = 1'b0,
  // A part is worth N + 1 bits of two's complement, and a term is a sum of two products.
  localparam int SumBits = 2 * (N + 1) + 1 + $clog2(MaxTerms)
) (
  input  logic                 clk_i,
  input  logic                 clear_i,  // Empties the pipeline and the sums.
  input  logic                 valid_i,
  input  logic                 last_i,   // With valid_i: no more terms follow.
  input  logic [16*N-1:0]      term_i,   // Eight part_t: alpha_re, alpha_im, and so on to delta_im.
  output logic                 done_o,   // From when result_o holds the last term, until clear_i.
  output logic [2*SumBits-1:0] result_o  // {re, im}
);
  localparam int RowDigits = ShiftAdd ? 2 : 1;  // Digits of y that pick one row.
  localparam int Rows = N / RowDigits;

  // The value of each is plus - minus.
  typedef struct packed {logic [N-1:0] plus, minus;} part_t;
  typedef struct packed {logic [SumBits-1:0] plus, minus;} redundant_t;

  // Two rows of full adders, so that no carry goes further than two digit positions.
  function automatic redundant_t added(input redundant_t a, input redundant_t b);
    logic [SumBits-1:0] interim, carry, borrow;
    interim = a.plus ^ b.plus ^ a.minus;
    carry   = ((a.plus & b.plus) | (~a.minus & (a.plus | b.plus))) << 1;
    borrow  = ((interim & b.minus) | (~carry & (interim | b.minus))) << 1;
    added   = {interim ^ b.minus ^ carry, borrow};
  endfunction

  function automatic redundant_t negated(input redundant_t value, input logic negative);
    negated = negative ? {value.minus, value.plus} : value;
  endfunction

  function automatic redundant_t shifted(input redundant_t value, input int positions);
    shifted = {value.plus << positions, value.minus << positions};
  endfunction

  function automatic redundant_t product(input part_t x_part, input part_t y);
    logic [Rows-1:0][2*SumBits-1:0] rows;
    redundant_t                     x, thrice, multiple;
    logic [2:0]                     digit;  // From -3 to 3, in two's complement.
    logic [1:0]                     magnitude;
    logic [N-1:0]                   y_plus, y_minus;
    {y_plus, y_minus} = y;
    x      = {SumBits'(x_part.plus), SumBits'(x_part.minus)};
    thrice = ShiftAdd ? added(x, shifted(x, 1)) : '0;
    for (int i = 0; i < Rows; i++) begin
      if (ShiftAdd) begin
        digit     = 3'(y_plus[RowDigits*i+:RowDigits]) - 3'(y_minus[RowDigits*i+:RowDigits]);
        magnitude = digit[2] ? -digit[1:0] : digit[1:0];
        multiple  = magnitude == 2'd3 ? thrice
                  : magnitude == 2'd2 ? shifted(x, 1)
                  : magnitude == 2'd1 ? x : '0;
        rows[i]   = negated(shifted(multiple, RowDigits * i), digit[2]);
      end else begin
        rows[i] = y_plus[i] == y_minus[i] ? '0 : negated(shifted(x, i), y_minus[i]);
      end
    end
    for (int span = 1; span < Rows; span = 2 * span) begin
      for (int i = 0; i + span < Rows; i = i + 2 * span) rows[i] = added(rows[i], rows[i+span]);
    end
    product = rows[0];
  endfunction

  part_t      alpha_re, alpha_im, beta_re, beta_im, gamma_re, gamma_im, delta_re, delta_im;
  redundant_t re_term_q, im_term_q, re_q, im_q;
  logic       valid_q;  // Of stage 1.
  logic [2:1] last_q;   // Bit s goes with the registers of stage s.

  assign {alpha_re, alpha_im, beta_re, beta_im, gamma_re, gamma_im, delta_re, delta_im} = term_i;

  always_ff @(posedge clk_i) begin
    valid_q <= valid_i;
    last_q  <= {last_q[1], last_i};
    if (valid_i) begin
      re_term_q <= added(product(alpha_re, beta_re), negated(product(alpha_im, beta_im), 1'b1));
      im_term_q <= added(product(gamma_re, delta_im), product(gamma_im, delta_re));
    end
    if (valid_q) begin
      re_q <= added(re_q, re_term_q);
      im_q <= added(im_q, im_term_q);
    end
    if (last_q[2]) begin
      result_o <= {re_q.plus - re_q.minus, im_q.plus - im_q.minus};
      done_o   <= 1'b1;
    end
    if (clear_i) begin
      valid_q <= 1'b0;
      last_q  <= '0;
      done_o  <= 1'b0;
      re_q    <= '0;
      im_q    <= '0;
    end
  end
endmodule
