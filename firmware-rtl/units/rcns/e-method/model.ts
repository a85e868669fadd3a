import { product, shiftLeft, sumOf } from '../../../reference/gaussian.js';
import { doubleLength, type FrameModelOf, type GaussianFormula } from '../../lib/frame/model.js';

export const eMethodModel: FrameModelOf = (sizes) => {
  const bits = BigInt(sizes.precision);
  const formulas: Record<string, GaussianFormula> = {
    cma: (a, b, c) => sumOf(product(a, b), shiftLeft(c, bits)),
    csp: (a, b, c, e, f) => sumOf(product(a, b), product(c, e), shiftLeft(f, bits)),
    css: (a, b) => sumOf(product(a, a), product(b, b)),
  };
  return doubleLength(sizes, formulas[sizes.operator] as GaussianFormula, 1n);
};
