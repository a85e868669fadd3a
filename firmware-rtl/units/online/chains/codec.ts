import { frameCodec, signedRanges, type FrameJobs } from '../../lib/frame/codec.js';
import type { Sizes } from '../../lib/frame/format.js';
import { Fractions } from '../../lib/frame/fractions.js';

/** For each unknown, the earlier ones that it depends on, farthest first. */
export function recurrenceTerms(unknowns: number, terms: number): number[][] {
  return Array.from({ length: unknowns }, (_, index) => {
    const count = Math.min(terms, index);
    return Array.from({ length: count }, (__, term) => index - count + term);
  });
}

/** The arguments are each unknown's coefficients, then the constants. Their ranges keep sums below 1. */
function recurrenceJobs(sizes: Sizes): FrameJobs {
  const { precision = 0, unknowns = 0, terms = 0 } = sizes.parameters;
  const count = recurrenceTerms(unknowns, terms).flat().length;
  const coefficients = signedRanges(count, precision - Math.ceil(Math.log2(2 * terms)));
  const fractions = new Fractions(sizes, {
    serial: unknowns,
    results: unknowns,
    parallelWords: count,
  });
  return fractions.jobs({ args: [...coefficients, ...signedRanges(unknowns, precision - 1)] });
}

/** The arguments are x, and then the coefficients from the highest down. */
function polynomialJobs(sizes: Sizes): FrameJobs {
  const { precision = 0, degree = 0 } = sizes.parameters;
  const fractions = new Fractions(sizes, { serial: 2, parallelWords: degree });
  return fractions.jobs({
    args: signedRanges(degree + 2, precision - 1),
    encode: (args, represent) =>
      fractions.encode([...args.slice(2), ...args.slice(0, 2)], represent),
  });
}

export default frameCodec({ online_recurrence: recurrenceJobs, online_polynomial: polynomialJobs });
