import { frameCodec, type FrameJobs, type FrameOperation } from '../../lib/frame/codec.js';
import type { Sizes } from '../../lib/frame/format.js';
import {
  checkedWords,
  termBeats,
  termFormat,
  trailerWords,
  wordRanges,
} from '../../lib/multipliers/codec.js';

function jobs({ name, precision: n }: Sizes): FrameJobs {
  const format = termFormat(8 * n, { operations: 3, trailerBits: 4 * n + 2 });
  const mode = (count: number, bits: number, results: number): FrameOperation => {
    const idle = Array<bigint>((8 * n) / bits - count).fill(0n);
    return {
      args: wordRanges(count, bits),
      encode: (args) => ({
        beats: termBeats(format, [...checkedWords(name, args, bits), ...idle], bits),
      }),
      decode: trailerWords(format, results),
    };
  };
  return {
    format,
    operations: { complex: mode(4, n, 2), real: mode(2, 2 * n, 1), sums: mode(8, n, 2) },
  };
}

export default frameCodec({ rcns_reconfigurable: jobs });
