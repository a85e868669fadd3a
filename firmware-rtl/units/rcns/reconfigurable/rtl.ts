import type { FrameDesignOf } from '../../lib/frame/rtl.js';
import { multiplierDesign } from '../../lib/multipliers/rtl.js';

export const reconfigurableDesign: FrameDesignOf = ({ precision: n }, format) => {
  const header = {
    algorithm: `An exact multiplier with three modes. lh_reconfigurable_multiplier states the algorithm.

    \tOperation 1, complex: (A + jB)(C + jD)
    \tOperation 2, real: {A, B} {C, D}, the product of two integers of ${2 * n} bits
    \tOperation 3, sums: EG + FH and AD + BC`,
    beat: `{A, B, C, D, E, F, G, H}, highest bits first. Each is ${n} bits of two's complement`,
    trailer: "{real part, imaginary part}, the product, or {EG + FH, AD + BC}, in two's complement",
    paper:
      'Aoki, Amada and Higuchi, "Real/Complex Reconfigurable Arithmetic Using Redundant Complex Number Systems"',
  };
  return multiplierDesign(format, {
    header,
    module: 'lh_reconfigurable_multiplier',
    beside: import.meta.url,
    parameters: `.N(${n})`,
    termBits: 8 * n,
    ports: '.operation_i(operation)',
  });
};
