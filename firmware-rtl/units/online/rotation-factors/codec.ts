import {
  frameCodec,
  joinWords,
  pairedBits,
  signedRanges,
  splitWords,
  type FrameJobs,
} from '../../lib/frame/codec.js';
import type { Sizes } from '../../lib/frame/format.js';
import { Fractions } from '../../lib/frame/fractions.js';

const FACTOR_EXPONENT_BITS = 8;

/** The arguments G and H, and the results cosine and sine, are each a mantissa and an exponent. */
function jobs(sizes: Sizes): FrameJobs {
  const { precision } = sizes;
  const fractions = new Fractions(sizes, {
    parallelBits: 2 * FACTOR_EXPONENT_BITS,
    beatBits: 2,
    results: 2,
    firstPosition: 0,
    trailerBits: 2 * (FACTOR_EXPONENT_BITS + 1),
  });
  const operand = [
    { bits: precision, least: 1n << BigInt(precision - 1) },
    ...signedRanges(1, FACTOR_EXPONENT_BITS - 1),
  ];
  return fractions.jobs({
    args: [...operand, ...operand],
    encode: ([g = 0n, gExponent = 0n, h = 0n, hExponent = 0n]) => ({
      parallel: joinWords([gExponent, hExponent], FACTOR_EXPONENT_BITS),
      beats: pairedBits(g, h, precision),
    }),
    decode: (responses) => {
      const exponents = splitWords(responses[0]?.trailer ?? 0n, FACTOR_EXPONENT_BITS + 1, 2);
      return fractions
        .decode(responses)
        .flatMap((mantissa, index) => [mantissa, exponents[index] ?? 0n]);
    },
  });
}

export default frameCodec({ online_rotation: jobs });
