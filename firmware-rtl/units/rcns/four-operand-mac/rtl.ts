import type { FrameDesignOf } from '../../lib/frame/rtl.js';
import { MAX_TERMS } from '../../lib/multipliers/codec.js';
import { multiplierDesign } from '../../lib/multipliers/rtl.js';

export const fourOperandDesign: FrameDesignOf = (sizes, format) => {
  const { precision: n, operator } = sizes;
  const header = {
    algorithm: `The exact sums of Re(alpha beta) and of Im(gamma delta) over a job's frames, of which there
    are ${MAX_TERMS} at most. lh_four_operand_mac states the algorithm.`,
    beat: `{alpha, beta, gamma, delta}, highest bits first. Each is {real part, imaginary part}, and each part is ${n} radix-2 digits from -1 to 1, as {plus bits, minus bits}`,
    trailer: "{the sum of Re(alpha beta), the sum of Im(gamma delta)}, in two's complement",
    paper:
      'Negishi, Watanabe, Nishihara and Yanagisawa, "A Proposal of Complex Multiplier Suitable for the 4operands Real-Multiply Accumulation"',
  };
  return multiplierDesign(format, {
    header,
    module: 'lh_four_operand_mac',
    beside: import.meta.url,
    parameters: `.N(${n}), .MaxTerms(${MAX_TERMS}), .ShiftAdd(1'b${Number(operator !== 'selector_mac')})`,
    termBits: 16 * n,
  });
};
