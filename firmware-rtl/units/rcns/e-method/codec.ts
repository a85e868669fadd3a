import { RADIX_2 } from '../../../../protocol/signed-digits.js';
import { frameCodec, signedRanges, type FrameJobs } from '../../lib/frame/codec.js';
import { alike, type Sizes } from '../../lib/frame/format.js';
import { Fractions } from '../../lib/frame/fractions.js';

/** Each operator's formula, with a letter for an operand. A product is coefficient, then multiplier. */
const E_METHODS = {
  cma: { operands: 'abc', products: ['ab'], addend: 'c' },
  csp: { operands: 'abcef', products: ['ab', 'ce'], addend: 'f' },
  css: { operands: 'ab', products: ['aa', 'bb'], addend: '' },
};

export const eMethodOf = ({ operator }: Sizes) => E_METHODS[operator as keyof typeof E_METHODS];

const KINDS = Object.keys(E_METHODS).map((operator) => `rcns_${operator}`);

function jobs(sizes: Sizes): FrameJobs {
  const { operands, products } = eMethodOf(sizes);
  const parallelWords = 2 * operands.length;
  // The coefficients' parts must add up to at most 3/16, so they and the result are scaled down.
  const contents = { serial: 0, parallelWords, results: 2, firstPosition: -3 - products.length };
  return new Fractions({ ...sizes, system: RADIX_2 }, contents).jobs({
    args: signedRanges(parallelWords, sizes.precision),
  });
}

export default frameCodec(alike(KINDS, jobs));
