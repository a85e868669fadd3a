import type { FrameFormat, Sizes } from '../../lib/frame/format.js';
import type { FrameDesign } from '../../lib/frame/rtl.js';
import { adderFunction, NEGATED_FUNCTION, treeOf } from '../../lib/multipliers/redundant-binary.js';
import { gatheredTerm } from '../../lib/multipliers/rtl.js';

/** One tree of Booth rows. The mode changes only where carries go and which operands each half sees. */
export function reconfigurableDesign(sizes: Sizes, format: FrameFormat): FrameDesign {
  const n = sizes.precision;
  const term = gatheredTerm(8 * n);
  const isReal = ', input logic is_real';
  return {
    purpose: `A multiplier with three modes, for a frame of eight ${n}-bit operands A to H. Operation 1 gives
    (A + jB)(C + jD); 2 gives {A, B} * {C, D}; 3 gives EG + FH and AD + BC.
    Except in real mode a word is in radix 2j: two bits of the real half, two of the imaginary half, and so
    on. The signs of the weights are folded into the digits, so both halves are plain binary.`,
    body: `localparam int N = ${n}, Wide = 4 * N + 8, Flat = 2 * N + 2;
  localparam logic [Wide-1:0] RealHalf = {(N + 2){4'b0011}}, LowBits = {(2 * N + 4){2'b01}};

  ${term}

  // Twice a word: a digit's upper bit goes to the next digit of its own half.
  function automatic logic [Wide-1:0] doubled(input logic [Wide-1:0] word${isReal});
    doubled = is_real ? word << 1 : ((word & LowBits) << 1) | ((word & ~LowBits) << 3);
  endfunction

  ${adderFunction((word) => `doubled(${word}, is_real)`, isReal)}

  ${NEGATED_FUNCTION}

  // An operand's bits. A complex one is doubled, since the imaginary half weighs 2j.
  function automatic logic [Flat-1:0] spread(input logic [2*N-1:0] pair${isReal});
    logic [N+1:0] twice_re;
    twice_re = {pair[2*N-1], pair[2*N-1:N], 1'b0};
    spread   = {{2{pair[2*N-1]}}, pair};
    if (!is_real) begin
      for (int i = 0; i <= N / 2; i++) spread[4*i+:2] = twice_re[2*i+:2];
      for (int i = 0; i < N / 2; i++) spread[4*i+2+:2] = pair[2*i+:2];
    end
  endfunction

  // x times y's Booth digit of this row, in its place.
  function automatic logic [2*Wide-1:0] row_of(input logic [2*Flat-1:0] x_and_y, input int row${isReal});
    logic [Wide-1:0] x, y, signs, plus, minus;
    logic [2:0]      booth;
    {x, y} = {Wide'(x_and_y[2*Flat-1:Flat]), Wide'(x_and_y[Flat-1:0])};
    signs  = Wide'({2'b10, !is_real, 1'b0}) << (Flat - 4);
    booth  = {2'(y >> (2 * row)), 1'(doubled(y, is_real) >> (2 * row))};
    {plus, minus} = booth == '0 || booth == '1 ? '0 : {x & ~signs, x & signs};
    if (booth[1] == booth[0]) {plus, minus} = {doubled(plus, is_real), doubled(minus, is_real)};
    row_of = negated({plus << (2 * row), minus << (2 * row)}, booth[2]);
  endfunction

  function automatic logic [2*Wide-1:0] product(input logic [2*Flat-1:0] for_re, input logic [2*Flat-1:0] for_im,
                                                input logic is_complex${isReal});
    logic [2*Wide*(N+1)-1:0] rows;
    for (int i = 0; i <= N; i++) begin
      // An odd row carries the imaginary half into the real one, and j * j is -1.
      rows[2*Wide*i+:2*Wide] = (negated(row_of(for_re, i, is_real), is_complex && i % 2 == 1) & {2{RealHalf}})
                             | (row_of(for_im, i, is_real) & ~{2{RealHalf}});
    end
    ${treeOf(n + 1, ', is_real')}
    product = rows[2*Wide-1:0];
  endfunction

  function automatic logic [2*N+3:0] half_of(input logic [2*Wide-1:0] sum, input int half);
    logic [2*N+3:0] plus, minus;
    for (int i = 0; i < N + 2; i++) begin
      {plus[2*i+:2], minus[2*i+:2]} = {2'(sum >> (Wide + 4 * i + 2 * half)), 2'(sum >> (4 * i + 2 * half))};
    end
    half_of = plus - minus;
  endfunction

  logic [2*Flat-1:0] for_re_q, for_im_q;
  logic [2*Wide-1:0] sum_q;
  logic [4*N+1:0]    result_q;
  logic [4*N-1:0]    first, second;
  logic              complex_q, real_q, routed_q, summed_q, done_q;

  assign first  = term_q[8*N-1:4*N];
  assign second = complex_q || real_q ? first : term_q[4*N-1:0];

  always_ff @(posedge clk_i) begin
    {routed_q, summed_q} <= {whole_q && final_q, routed_q};
    if (whole_q) begin
      for_re_q <= {spread(second[4*N-1:2*N], real_q), spread(second[2*N-1:0], real_q)};
      for_im_q <= {spread(first[4*N-1:2*N], real_q), spread(first[2*N-1:0], real_q)};
    end
    if (routed_q) sum_q <= product(for_re_q, for_im_q, complex_q, real_q);
    if (summed_q) begin
      done_q   <= 1'b1;
      result_q <= real_q ? (4 * N + 2)'(sum_q[2*Wide-1:Wide] - sum_q[Wide-1:0])
                         : {(2 * N + 1)'(half_of(sum_q, 0) >> 2), (2 * N + 1)'(half_of(sum_q, 1) >> 1)};
    end
    if (clear) {routed_q, summed_q, done_q, complex_q, real_q} <= {3'b000, operation == 8'd1, operation == 8'd2};
  end`,
    trailer: { valid: 'done_q', value: 'result_q' },
    cycles: format.frameBeats + 3,
  };
}
