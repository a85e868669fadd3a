import { inGroups } from '../../../../protocol/groups.js';
import { gaussiansOf, product, roundOff, shiftLeft, sumOf } from '../../../reference/gaussian.js';
import type { FrameModelOf } from '../../lib/frame/model.js';

const ZERO = [0n, 0n] as const;

export const firModel: FrameModelOf = ({ parameters: { taps = 0 }, precision }) => ({
  frames: taps + 2,
  errorBound: 2n,
  reference: (args) => {
    const bits = BigInt(precision);
    const values = gaussiansOf(args);
    const [coefficients, frames] = [values.slice(0, taps), inGroups(values.slice(taps), 2)];
    return frames.flatMap(([, addend = ZERO], now) => {
      const terms = coefficients.map((tap, age) => product(tap, frames[now - age]?.[0] ?? ZERO));
      return sumOf(shiftLeft(addend, bits), ...terms).map((part) => roundOff(part, bits));
    });
  },
});
