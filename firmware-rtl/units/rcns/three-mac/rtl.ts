import type { FrameFormat, Sizes } from '../../lib/frame/format.js';
import type { FrameDesign } from '../../lib/frame/rtl.js';
import { accumulatorBits } from '../../lib/multipliers/codec.js';
import { gatheredTerm } from '../../lib/multipliers/rtl.js';

/** A complex multiply-accumulator of three radix-4 multipliers, in three stages. */
export function threeProductDesign(sizes: Sizes, format: FrameFormat): FrameDesign {
  const n = sizes.precision;
  const term = gatheredTerm(4 * n);
  return {
    purpose: `The sum of (A + jB)(C + jD) over a job's frames, for ${n}-bit operands. With m0 = (C - D) B,
    m1 = (A - B) C and m2 = (A + B) D, the product is m1 + m0 + j (m2 + m0).`,
    body: `localparam int N = ${n}, Digits = N / 2 + 1, Wide = 2 * N + 1, Sum = ${accumulatorBits(n)};

  ${term}

  // a + b or a - b as radix-4 digits from -2 to 2, each in three bits of two's complement. A pair of
  // operand bits is already a signed bit of the sum, so no carry travels.
  function automatic logic [3*Digits-1:0] recoded(input logic [N-1:0] a, input logic [N-1:0] b, input logic subtracts);
    logic [N+1:0] plus, minus;
    logic [2:0]   partial;
    logic         borrow, carry;
    plus  = {2'b00, a & (b ^ {N{subtracts}})};
    minus = {2'b00, ~a & ~(b ^ {N{subtracts}})};
    {plus[N-1], minus[N-1]} = {minus[N-1], plus[N-1]};
    {borrow, carry} = {!subtracts, 1'b0};
    for (int i = 0; i < Digits; i++) begin
      partial = {1'b0, plus[2*i+1] || minus[2*i+1], plus[2*i]} - 3'(minus[2*i]) - 3'(borrow);
      recoded[3*i+:3] = {partial[1], partial[1:0]} + 3'(carry);
      {borrow, carry} = {minus[2*i+1], partial[2:1] == 2'b01};
    end
  endfunction

  function automatic logic [Wide-1:0] product(input logic [3*Digits-1:0] digits, input logic signed [N-1:0] value);
    logic [Wide-1:0] row;
    product = '0;
    for (int i = 0; i < Digits; i++) begin
      row     = digits[3*i] ? Wide'(value) : digits[3*i+1] ? Wide'(value) <<< 1 : Wide'(0);
      product = product + ((row ^ {Wide{digits[3*i+2]}}) << (2 * i)) + (Wide'(digits[3*i+2]) << (2 * i));
    end
  endfunction

  logic [N-1:0]           a, b, c, d, b_q, c_q, d_q;
  logic [3*Digits-1:0]    c_less_d_q, a_less_b_q, a_plus_b_q;
  logic signed [Wide-1:0] m0_q, m1_q, m2_q;
  logic signed [Sum-1:0]  re_q, im_q;
  logic [1:0]             valid_q, last_q;
  logic                   done_q;

  assign {a, b, c, d} = term_q;

  always_ff @(posedge clk_i) begin
    {valid_q, last_q} <= {valid_q[0], whole_q, last_q[0], final_q};
    if (whole_q) begin
      {c_less_d_q, a_less_b_q, a_plus_b_q} <= {recoded(c, d, 1'b1), recoded(a, b, 1'b1), recoded(a, b, 1'b0)};
      {b_q, c_q, d_q} <= {b, c, d};
    end
    if (valid_q[0]) {m0_q, m1_q, m2_q} <= {product(c_less_d_q, b_q), product(a_less_b_q, c_q), product(a_plus_b_q, d_q)};
    if (valid_q[1]) begin
      re_q   <= re_q + Sum'(m1_q) + Sum'(m0_q);
      im_q   <= im_q + Sum'(m2_q) + Sum'(m0_q);
      done_q <= last_q[1];
    end
    if (clear) {valid_q, done_q, re_q, im_q} <= '0;
  end`,
    trailer: { valid: 'done_q', value: '{re_q, im_q}' },
    cycles: format.frameBeats + 3,
  };
}
