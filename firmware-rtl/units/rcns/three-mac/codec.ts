import { inGroups } from '../../../../protocol/groups.js';
import { frameCodec, type FrameJobs, type FrameOperation } from '../../lib/frame/codec.js';
import type { Sizes } from '../../lib/frame/format.js';
import {
  accumulatorBits,
  checkedWords,
  MAX_TERMS,
  termBeats,
  termFormat,
  trailerWords,
  wordRanges,
} from '../../lib/multipliers/codec.js';

function jobs({ name, precision: n }: Sizes): FrameJobs {
  const format = termFormat(4 * n, {
    maxFrames: MAX_TERMS,
    summed: true,
    trailerBits: 2 * accumulatorBits(n),
  });
  const encode: FrameOperation['encode'] = (args) => ({
    beats: inGroups(checkedWords(name, args, n), 4).flatMap((term) => termBeats(format, term, n)),
  });
  return {
    format,
    operations: {
      '': { args: [], repeated: wordRanges(4, n), encode, decode: trailerWords(format, 2) },
    },
  };
}

export default frameCodec({ rcns_three_mac: jobs });
