import type { FrameFormat, Sizes } from '../../lib/frame/format.js';
import type { FrameDesign } from '../../lib/frame/rtl.js';
import { accumulatorBits } from '../../lib/multipliers/codec.js';
import { adderFunction, NEGATED_FUNCTION, treeOf } from '../../lib/multipliers/redundant-binary.js';
import { gatheredTerm } from '../../lib/multipliers/rtl.js';

/** How many of the multiplier's digits pick a row, and the statements that pick row i of x times y. */
const VERSIONS = {
  selector: {
    digits: 1,
    locals: '',
    prepare: '',
    pick: "rows[2*Wide*i+:2*Wide] = y[N+i] == y[i] ? '0 : negated(moved(x, i), y[i]);",
  },
  'shift-add': {
    digits: 2,
    locals:
      '\n    logic [2*Wide-1:0] thrice, multiple;\n    logic [2:0] digit;\n    logic [1:0] size;',
    prepare: 'thrice = added(x, moved(x, 1));\n    ',
    pick: `digit    = 3'(y[N+2*i+:2]) - 3'(y[2*i+:2]);
      size     = digit[2] ? -digit[1:0] : digit[1:0];
      multiple = size == 2'd3 ? thrice : size == 2'd2 ? moved(x, 1) : size == 2'd1 ? x : '0;
      rows[2*Wide*i+:2*Wide] = negated(moved(multiple, 2 * i), digit[2]);`,
  },
};

export function fourOperandDesign(sizes: Sizes, format: FrameFormat): FrameDesign {
  const n = sizes.precision;
  const version = sizes.operator === 'selector_mac' ? 'selector' : 'shift-add';
  const { digits, locals, prepare, pick } = VERSIONS[version];
  const term = gatheredTerm(16 * n);
  const wide = accumulatorBits(n + 1);
  return {
    purpose: `The sums of Re(alpha beta) and of Im(gamma delta) over a job's frames, in the ${version} version.
    Each part of the four operands is ${n} signed bits: its plus wires, and then its minus wires.`,
    body: `localparam int N = ${n}, Rows = ${n / digits}, Wide = ${wide};

  ${term}

  ${adderFunction((word) => `(${word}) << 1`)}

  ${NEGATED_FUNCTION}

  function automatic logic [2*Wide-1:0] moved(input logic [2*Wide-1:0] value, input int places);
    moved = {value[2*Wide-1:Wide] << places, value[Wide-1:0] << places};
  endfunction

  function automatic logic [2*Wide-1:0] product(input logic [2*N-1:0] part, input logic [2*N-1:0] y);
    logic [2*Wide*Rows-1:0] rows;
    logic [2*Wide-1:0] x;${locals}
    x = {Wide'(part[2*N-1:N]), Wide'(part[N-1:0])};
    ${prepare}for (int i = 0; i < Rows; i++) begin
      ${pick}
    end
    ${treeOf(n / digits)}
    product = rows[2*Wide-1:0];
  endfunction

  logic [2*N-1:0]    alpha_re, alpha_im, beta_re, beta_im, gamma_re, gamma_im, delta_re, delta_im;
  logic [2*Wide-1:0] re_q, im_q, re_sum_q, im_sum_q, result_q;
  logic [1:0]        last_q;
  logic              valid_q, done_q;

  assign {alpha_re, alpha_im, beta_re, beta_im, gamma_re, gamma_im, delta_re, delta_im} = term_q;

  always_ff @(posedge clk_i) begin
    {valid_q, last_q} <= {whole_q, last_q[0], final_q};
    if (whole_q) begin
      re_q <= added(product(alpha_re, beta_re), negated(product(alpha_im, beta_im), 1'b1));
      im_q <= added(product(gamma_re, delta_im), product(gamma_im, delta_re));
    end
    if (valid_q) {re_sum_q, im_sum_q} <= {added(re_sum_q, re_q), added(im_sum_q, im_q)};
    if (last_q[1]) begin
      result_q <= {re_sum_q[2*Wide-1:Wide] - re_sum_q[Wide-1:0], im_sum_q[2*Wide-1:Wide] - im_sum_q[Wide-1:0]};
      done_q   <= 1'b1;
    end
    if (clear) {valid_q, last_q, done_q, re_sum_q, im_sum_q} <= '0;
  end`,
    trailer: { valid: 'done_q', value: 'result_q' },
    cycles: format.frameBeats + 3,
  };
}
