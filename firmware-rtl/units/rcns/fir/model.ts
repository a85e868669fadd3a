import { inGroups } from '../../../../protocol/groups.js';
import {
  gaussiansOf,
  product,
  roundOff,
  shiftLeft,
  sumOf,
  type Gaussian,
} from '../../../reference/gaussian.js';
import type { FrameModelOf } from '../../lib/frame/model.js';

export const firModel: FrameModelOf = ({ parameters: { taps = 0 }, precision }) => ({
  frames: taps + 2,
  errorBound: 2n,
  reference: (args) => {
    const coefficients = gaussiansOf(args);
    const frames = inGroups(coefficients.splice(taps), 2) as [Gaussian, Gaussian][];
    return frames.flatMap(([, addend], now) => {
      const terms = coefficients.map((tap, age) =>
        product(tap, frames[now - age]?.[0] ?? [0n, 0n]),
      );
      return sumOf(shiftLeft(addend, BigInt(precision)), ...terms).map((part) =>
        roundOff(part, BigInt(precision)),
      );
    });
  },
});
