import { GUARD_BITS, roundOff } from '../../../reference/gaussian.js';
import type { FrameModelOf } from '../../lib/frame/model.js';

export const recurrenceModel: FrameModelOf = ({
  parameters: { unknowns = 0, terms = 0 },
  precision,
}) => ({
  // An unknown errs by an ulp for each multiply-add, and by half of the earlier unknowns' error.
  errorBound: BigInt(2 * terms),
  reference: (args) => {
    const coefficients = args.slice(0, -unknowns);
    const solved: bigint[] = [];
    for (const constant of args.slice(-unknowns)) {
      const products = solved
        .slice(-terms)
        .map((x) => ((coefficients.shift() ?? 0n) * x) >> BigInt(precision));
      solved.push(products.reduce((sum, term) => sum + term, constant << GUARD_BITS));
    }
    return solved.map((x) => roundOff(x, GUARD_BITS));
  },
});

export const polynomialModel: FrameModelOf = ({ precision }) => ({
  errorBound: 2n,
  reference: ([x = 0n, ...coefficients]) => {
    const hornerStep = (sum: bigint, coefficient: bigint): bigint =>
      ((sum * x) >> BigInt(precision)) + (coefficient << GUARD_BITS);
    return [roundOff(coefficients.reduce(hornerStep, 0n), GUARD_BITS)];
  },
});
