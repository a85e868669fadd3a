import { inGroups } from '../../../../protocol/groups.js';
import { RADIX_2, encodeDigits } from '../../../../protocol/signed-digits.js';
import {
  frameCodec,
  signedRanges,
  type FrameJobs,
  type FrameOperation,
} from '../../lib/frame/codec.js';
import { alike, type Sizes } from '../../lib/frame/format.js';
import {
  accumulatorBits,
  MAX_TERMS,
  termBeats,
  termFormat,
  trailerWords,
} from '../../lib/multipliers/codec.js';

/** Each part of an operand is sent as n signed bits: its plus wires, and then its minus wires. */
function jobs({ precision: n }: Sizes): FrameJobs {
  const format = termFormat(16 * n, {
    maxFrames: MAX_TERMS,
    summed: true,
    trailerBits: 2 * accumulatorBits(n + 1),
  });
  const encode: FrameOperation['encode'] = (args, represent) => {
    const wires = args.flatMap((part) => {
      const digits = represent(RADIX_2, encodeDigits(RADIX_2, [part, 0n], n));
      return [1, -1].map((sign) =>
        BigInt(`0b${digits.map((digit) => Number(digit === sign)).join('')}`),
      );
    });
    return { beats: inGroups(wires, 16).flatMap((term) => termBeats(format, term, n)) };
  };
  return {
    format,
    operations: {
      '': { args: [], repeated: signedRanges(8, n), encode, decode: trailerWords(format, 2) },
    },
  };
}

export default frameCodec(alike(['rcns_selector_mac', 'rcns_shift_add_mac'], jobs));
