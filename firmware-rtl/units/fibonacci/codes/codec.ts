import { fromDigits } from '../../../../protocol/packing.js';
import type { ArgumentRange } from '../../../../protocol/ranges.js';
import {
  frameCodec,
  pairedBits,
  signedRanges,
  type FrameJobs,
  type FrameOperation,
} from '../../lib/frame/codec.js';
import { alike, frameFormat, type Sizes } from '../../lib/frame/format.js';

/** The operations, in the order of their codes. */
const FIBONACCI_OPERATIONS = ['minimum', 'maximum', 'negate', 'add', 'encode'] as const;

/** A code's two highest weights, and the bits of a sum of two codes with its sign. */
export function fibonacciSizes(codeBits: number) {
  let [top, next] = [1n, 1n];
  for (let bit = 2; bit < codeBits; bit++) [top, next] = [top + next, top];
  const maxMagnitude = 2n * top + next - 2n;
  return { top, next, valueBits: (maxMagnitude + 1n).toString(2).length + 2 };
}

/** A code is passed as its bits. Each operation gives a code, its value, and 1 if that overflows. */
function jobs({ precision: bits }: Sizes): FrameJobs {
  const { valueBits } = fibonacciSizes(bits);
  const format = frameFormat({
    operations: FIBONACCI_OPERATIONS.length,
    parallelBits: valueBits,
    beatBits: 2,
    frameBeats: bits,
    digitBits: 1,
    digitBeats: bits,
    trailerBits: valueBits + 1,
  });
  const decode: FrameOperation['decode'] = (responses) =>
    responses.flatMap(({ beats, trailer }) => [
      fromDigits(Float64Array.from(beats), 1),
      BigInt.asIntN(valueBits, trailer),
      trailer >> BigInt(valueBits),
    ]);
  const operations = FIBONACCI_OPERATIONS.map((op): [string, FrameOperation] => {
    const encodes = op === 'encode';
    const args = encodes
      ? signedRanges(1, valueBits - 1)
      : Array<ArgumentRange>(op === 'add' ? 2 : 1).fill({ bits });
    const encode: FrameOperation['encode'] = ([x = 0n, y = 0n]) => ({
      parallel: encodes ? BigInt.asUintN(valueBits, x) : 0n,
      beats: pairedBits(encodes ? 0n : x, y, bits),
    });
    return [op, { args, encode, decode }];
  });
  return { format, operations: Object.fromEntries(operations) };
}

export default frameCodec(alike(['fibonacci_sign', 'fibonacci_ones', 'fibonacci_twos'], jobs));
