// What the codecs of the parallel multipliers share. A frame is one term: operands side by side.
import { MAX_DIGIT_BITS } from '../../../../protocol/digits.js';
import { invalidArgument } from '../../../../protocol/errors.js';
import { toDigits } from '../../../../protocol/packing.js';
import type { ArgumentRange } from '../../../../protocol/ranges.js';
import { joinWords, splitWords, type FrameOperation } from '../frame/codec.js';
import { frameFormat, type FrameFields, type FrameFormat } from '../frame/format.js';

export const MAX_TERMS = 256;

/** An accumulator holds MAX_TERMS sums of two products of n-bit operands. */
export const accumulatorBits = (n: number): number => 2 * n + 1 + Math.log2(MAX_TERMS);

/** The format of a unit whose term has this many bits. */
export function termFormat(bits: number, fields: FrameFields): FrameFormat {
  const frameBeats = Math.ceil(bits / MAX_DIGIT_BITS);
  return frameFormat({ frameBeats, beatBits: Math.ceil(bits / frameBeats), ...fields });
}

export function termBeats(
  { beatBits, frameBeats }: FrameFormat,
  words: readonly bigint[],
  bits: number,
): number[] {
  return [...toDigits(joinWords(words, bits), beatBits, frameBeats)];
}

/** These ranges take in 2^(bits - 1), which two's complement cannot hold, so `checkedWords` refuses it. */
export const wordRanges = (count: number, bits: number): ArgumentRange[] =>
  Array<ArgumentRange>(count).fill({ bits, signed: true, most: 1n << BigInt(bits - 1) });

export function checkedWords(
  unit: string,
  words: readonly bigint[],
  bits: number,
): readonly bigint[] {
  const stray = words.find((word) => BigInt.asIntN(bits, word) !== word);
  if (stray === undefined) return words;
  throw invalidArgument(`${stray} does not fit the ${bits} bits of an operand of ${unit}`);
}

/** Reads the trailer as this many equal words. */
export const trailerWords =
  ({ trailerBits }: FrameFormat, count: number): FrameOperation['decode'] =>
  ([response]) =>
    splitWords(response?.trailer ?? 0n, trailerBits / count, count);
