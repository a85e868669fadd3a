import type { FrameDesignOf } from '../../lib/frame/rtl.js';
import { MAX_TERMS } from '../../lib/multipliers/codec.js';
import { multiplierDesign } from '../../lib/multipliers/rtl.js';

export const threeProductDesign: FrameDesignOf = ({ precision: n }, format) => {
  const header = {
    algorithm: `The exact sum of (A + jB)(C + jD) over a job's frames, of which there are ${MAX_TERMS} at most.
    lh_three_mac states the algorithm.`,
    beat: `{A, B, C, D}, highest bits first. Each is ${n} bits of two's complement`,
    trailer: "the sum's {real part, imaginary part}, in two's complement",
    paper: 'Wei, Du and Chen, "A Complex-Number Multiplier Using Radix-4 Digits"',
  };
  return multiplierDesign(format, {
    header,
    module: 'lh_three_mac',
    beside: import.meta.url,
    parameters: `.N(${n}), .MaxTerms(${MAX_TERMS})`,
    termBits: 4 * n,
  });
};
