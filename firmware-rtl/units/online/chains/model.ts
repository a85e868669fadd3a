import { nearest, SPARE } from '../../../reference/gaussian.js';
import type { FrameModelOf } from '../../lib/frame/model.js';

export const recurrenceModel: FrameModelOf = ({
  parameters: { unknowns = 0, terms = 0 },
  precision,
}) => ({
  // A unit for each module, and half of what the earlier unknowns are off by.
  errorBound: BigInt(2 * terms),
  reference: (args) => {
    const coefficients = args.slice(0, -unknowns);
    const solved: bigint[] = [];
    for (const constant of args.slice(-unknowns)) {
      const products = solved
        .slice(-terms)
        .map((x) => ((coefficients.shift() ?? 0n) * x) >> BigInt(precision));
      solved.push(products.reduce((sum, term) => sum + term, constant << SPARE));
    }
    return solved.map((x) => nearest(x, SPARE));
  },
});

export const polynomialModel: FrameModelOf = ({ precision }) => ({
  errorBound: 2n,
  reference: ([x = 0n, ...coefficients]) => [
    nearest(
      coefficients.reduce(
        (sum, coefficient) => ((sum * x) >> BigInt(precision)) + (coefficient << SPARE),
        0n,
      ),
      SPARE,
    ),
  ],
});
