import { times, total, up } from '../../../reference/gaussian.js';
import { doubleLength, type FrameModelOf, type GaussianFormula } from '../../lib/frame/model.js';

export const eMethodModel: FrameModelOf = (sizes) => {
  const bits = BigInt(sizes.precision);
  const formulas: Record<string, GaussianFormula> = {
    cma: (a, b, c) => total(times(a, b), up(c, bits)),
    csp: (a, b, c, e, f) => total(times(a, b), times(c, e), up(f, bits)),
    css: (a, b) => total(times(a, a), times(b, b)),
  };
  return doubleLength(sizes, formulas[sizes.operator] as GaussianFormula, 1n);
};
