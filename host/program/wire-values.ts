import { bitLength } from '../../protocol/bits.js';
import type { Digits } from '../../protocol/digits.js';
import type { FloatParts } from '../../protocol/float-parts.js';
import { KINDS, WORD_BITS } from '../../protocol/instructions.js';
import { fromDigits, toDigits } from '../../protocol/packing.js';

/** One output of a program, with the tag that says which it is. */
export interface Tagged {
  readonly tag: number;
  readonly value: FloatParts;
}

const HEADER_WORDS = 3;
const HALF = 2 ** 16;

/** Each value as a program's Input takes it: a header of three words, then its mantissa. */
export function encodeValues(values: readonly FloatParts[]): Digits {
  const lengths = values.map(({ mantissa }) => bitLength(mantissa));
  const words = new Float64Array(
    lengths.reduce((sum, bits) => sum + HEADER_WORDS + Math.ceil(bits / WORD_BITS), 0),
  );
  let size = 0;
  for (const [index, { kind, negative, mantissa, exponent }] of values.entries()) {
    const bits = lengths[index] ?? 0;
    const count = Math.ceil(bits / WORD_BITS);
    const high = Math.floor((exponent + bits) / HALF);
    words.set(
      [
        2 * KINDS.indexOf(kind) + Number(negative),
        high >>> 0,
        (exponent + bits - high * HALF) * HALF + count,
      ],
      size,
    );
    if (count > 0)
      words.set(
        toDigits(mantissa << BigInt(count * WORD_BITS - bits), WORD_BITS, count),
        size + HEADER_WORDS,
      );
    size += HEADER_WORDS + count;
  }
  return words;
}

/** Reads a program's result digits as they come: its outputs, and then one word of status. */
export class OutputReader {
  readonly values: Tagged[] = [];
  #pending: number[] = [];

  push(digits: Digits): void {
    for (const word of digits) {
      if (this.#pending.push(word) < HEADER_WORDS) continue;
      const [first = 0, high = 0, third = 0] = this.#pending;
      const count = third % HALF;
      if (this.#pending.length < HEADER_WORDS + count) continue;
      const exponent = (high | 0) * HALF + Math.floor(third / HALF);
      const mantissa = fromDigits(Float64Array.from(this.#pending.slice(HEADER_WORDS)), WORD_BITS);
      const value = {
        kind: KINDS[(first >> 1) & 3] ?? 'nan',
        negative: (first & 1) === 1,
        mantissa,
        exponent: exponent - count * WORD_BITS,
      };
      this.values.push({ tag: first >>> 8, value });
      this.#pending = [];
    }
  }

  /** The status with which the program ended. */
  finish(): number {
    const [word, ...more] = this.#pending;
    if (word === undefined || more.length > 0)
      throw new RangeError("a program's result ends in the middle of a value");
    return word & 0xff;
  }
}
