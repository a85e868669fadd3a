import { plainModule } from '../../../verilog.js';
import type { FrameFormat, Sizes } from '../../lib/frame/format.js';
import type { FrameDesign } from '../../lib/frame/rtl.js';
import { multiplierDesign } from '../../lib/multipliers/rtl.js';
import { withHeader } from '../../lib/unit-header.js';

export function reconfigurableDesign({ precision: n }: Sizes, format: FrameFormat): FrameDesign {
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
  const design = multiplierDesign(format, {
    file: plainModule('lh_reconfigurable_multiplier', import.meta.url),
    parameters: `.N(${n})`,
    termBits: 8 * n,
    ports: '.operation_i(operation)',
  });
  return withHeader(format, header, design);
}
