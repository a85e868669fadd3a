// A complex multiply-accumulator with three real multipliers:
//
//   m0 = (C - D) B;  m1 = (A - B) C;  m2 = (A + B) D;  (A + jB)(C + jD) = m1 + m0 + j (m2 + m0)
//
// Stage 1 recodes C - D, A - B and A + B to radix-4 digits from -2 to 2, with no carry propagation.
// Stage 2 multiplies, and stage 3 accumulates.

module lh_three_mac #(
  parameter  int N = 16,                   // Bits of an operand, in two's complement. It is even.
  parameter  int MaxTerms = 256,
  localparam int ProductBits = 2 * N + 1,  // One factor is a sum, and so has N + 1 bits.
  localparam int SumBits = ProductBits + $clog2(MaxTerms)
) (
  input  logic                 clk_i,
  input  logic                 clear_i,  // Empties the pipeline and the sums.
  input  logic                 valid_i,
  input  logic                 last_i,   // With valid_i: no more terms follow.
  input  logic [4*N-1:0]       term_i,   // {A, B, C, D}
  output logic                 done_o,   // From when result_o holds the last term, until clear_i.
  output logic [2*SumBits-1:0] result_o  // {real part, imaginary part}
);
  localparam int Digits = N / 2 + 1;  // Radix-4 digits of a sum of N + 1 bits.
  localparam int DigitBits = 3;       // -2 to 2, in two's complement.

  typedef logic [Digits*DigitBits-1:0] digits_t;

  // p + q or p - q. Each pair of their bits is a signed bit x[i] of the result: p[i] - q[i]; or
  // p[i] + q[i] - 1, which is made good by h[-1] = 1. Then digit k is P - 4 g[k] + g[k-1], where
  //
  //   h[k] = (x[2k+1] == -1);  P = 2 |x[2k+1]| + x[2k] - h[k-1];  g[k] = (P >= 2)
  function automatic digits_t recoded(input logic [N-1:0] p, input logic [N-1:0] q,
                                      input logic subtracts);
    logic [2*Digits-1:0]  plus, minus;  // x = plus - minus
    logic [DigitBits-1:0] partial;      // P, from -2 to 3.
    logic                 borrow;       // h
    logic                 carry;        // g
    plus  = {2'b00, p & (q ^ {N{subtracts}})};
    minus = {2'b00, ~p & ~(q ^ {N{subtracts}})};
    {plus[N-1], minus[N-1]} = {minus[N-1], plus[N-1]};  // The sign bits weigh -2^(N-1).
    borrow = !subtracts;
    carry  = 1'b0;
    for (int k = 0; k < Digits; k++) begin
      partial = {1'b0, plus[2*k+1] || minus[2*k+1], plus[2*k]}
              - DigitBits'(minus[2*k]) - DigitBits'(borrow);
      // P - 4 g[k] is P's low two bits, sign-extended.
      recoded[DigitBits*k+:DigitBits] = {partial[1], partial[1:0]} + DigitBits'(carry);
      borrow = minus[2*k+1];
      carry  = partial[2:1] == 2'b01;
    end
  endfunction

  // A row is negated by inverting it and adding one.
  function automatic logic [ProductBits-1:0] product(input digits_t digits,
                                                     input logic signed [N-1:0] value);
    logic [ProductBits-1:0] row;
    logic                   negative, two, odd;
    product = '0;
    for (int k = 0; k < Digits; k++) begin
      {negative, two, odd} = digits[DigitBits*k+:DigitBits];
      row     = odd ? ProductBits'(value) : two ? ProductBits'(value) <<< 1 : ProductBits'(0);
      product = product + ((row ^ {ProductBits{negative}}) << (2 * k))
              + (ProductBits'(negative) << (2 * k));
    end
  endfunction

  logic [N-1:0]                  a, b, c, d, b_q, c_q, d_q;
  digits_t                       c_minus_d_q, a_minus_b_q, a_plus_b_q;
  logic signed [ProductBits-1:0] m0_q, m1_q, m2_q;
  logic signed [SumBits-1:0]     re_q, im_q;
  logic [2:1]                    valid_q, last_q;  // Bit s goes with the registers of stage s.

  assign {a, b, c, d} = term_i;
  assign result_o     = {re_q, im_q};

  always_ff @(posedge clk_i) begin
    valid_q <= {valid_q[1], valid_i};
    last_q  <= {last_q[1], last_i};
    if (valid_i) begin
      c_minus_d_q <= recoded(c, d, 1'b1);
      a_minus_b_q <= recoded(a, b, 1'b1);
      a_plus_b_q  <= recoded(a, b, 1'b0);
      b_q         <= b;
      c_q         <= c;
      d_q         <= d;
    end
    if (valid_q[1]) begin
      m0_q <= product(c_minus_d_q, b_q);
      m1_q <= product(a_minus_b_q, c_q);
      m2_q <= product(a_plus_b_q, d_q);
    end
    if (valid_q[2]) begin
      re_q   <= re_q + SumBits'(m1_q) + SumBits'(m0_q);
      im_q   <= im_q + SumBits'(m2_q) + SumBits'(m0_q);
      done_o <= last_q[2];
    end
    if (clear_i) begin
      valid_q <= '0;
      done_o  <= 1'b0;
      re_q    <= '0;
      im_q    <= '0;
    end
  end
endmodule
