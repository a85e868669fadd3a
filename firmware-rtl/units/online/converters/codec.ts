import {
  fromDigitFloat,
  EXPONENT_FIELD_BITS,
  withExponentField,
} from '../../../../protocol/digit-floats.js';
import { fromBeats, strideOf } from '../../../../protocol/signed-digits.js';
import { frameCodec, splitWords, type FrameJobs } from '../../lib/frame/codec.js';
import { alike, digitsFor, wordBits, type Sizes } from '../../lib/frame/format.js';
import { Fractions } from '../../lib/frame/fractions.js';

/** The normaliser's results are the value again, and then the exponent that its normalised digits have. */
function normaliserJobs(sizes: Sizes): FrameJobs {
  const { system, precision } = sizes;
  return new Fractions(sizes, { trailerBits: EXPONENT_FIELD_BITS }).jobs({
    decode: (responses) =>
      responses.flatMap(({ beats, trailer }) => {
        const found = withExponentField(Number(trailer), fromBeats(system, beats)[0] ?? []);
        const { parts, exponent } = fromDigitFloat(system, found);
        const value = parts
          .slice(0, strideOf(system))
          .map((part) => part << BigInt(exponent + precision));
        return [...value, value.some(Boolean) ? BigInt(found.exponent) : 0n];
      }),
  });
}

function toBinaryJobs(sizes: Sizes): FrameJobs {
  const parts = strideOf(sizes.system);
  const bits = wordBits(digitsFor(sizes.system, sizes.precision));
  return new Fractions(sizes, { results: 0, trailerBits: parts * bits }).jobs({
    decode: ([response]) =>
      splitWords(response?.trailer ?? 0n, bits, parts).map((part) => part >> BigInt(parts - 1)),
  });
}

export default frameCodec({
  ...alike(['online_normalise', 'rcns_normalise'], normaliserJobs),
  ...alike(['online_to_binary', 'rcns_to_binary'], toBinaryJobs),
});
