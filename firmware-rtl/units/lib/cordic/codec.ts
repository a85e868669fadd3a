import type { Digits } from '../../../../protocol/digits.js';
import { EXTRA_ITERATIONS, INTEGER_BITS, RowCommand } from '../../../../protocol/rotations.js';
import type { UnitInfo } from '../../../../protocol/unit-info.js';

/** `count` words of a unit's memory, from `at` on, `stride` apart. */
export interface StridedVector {
  readonly at: number;
  readonly count: number;
  readonly stride?: number;
}

export interface Command {
  readonly hex: string;
  /** Words that come back. */
  readonly resultWords: number;
  /** No sound unit takes longer over it. */
  readonly maxCycles: number;
}

/** Writes a CORDIC unit's commands and reads its results. A word is a signed integer of `bits` bits. */
export class WordCode {
  /** A word's value is its integer times 2^-fractionBits. */
  readonly fractionBits: number;
  readonly bits: number;
  readonly #bytes: number;

  constructor({ parameters: { width = 0, exponentBits = 0 } }: UnitInfo) {
    this.fractionBits = width + EXTRA_ITERATIONS;
    this.bits = exponentBits + INTEGER_BITS + this.fractionBits;
    this.#bytes = Math.ceil(this.bits / 8);
  }

  load(at: number, words: readonly bigint[]): Command {
    return this.#command(RowCommand.Load, { at, count: words.length }, 0, words, 0);
  }

  store(line: StridedVector): Command {
    return this.#command(RowCommand.Store, line, 0, [], line.count);
  }

  /** Vectoring mode: turns two vectors so that the second starts with zero, and gives the angle, clockwise. */
  givens(first: StridedVector, second: number): Command {
    return this.#command(RowCommand.Givens, first, second, [], 1);
  }

  /** Rotation mode: turns two vectors clockwise, by at most a right angle either way. */
  turn(first: StridedVector, second: number, angle: bigint): Command {
    return this.#command(RowCommand.Turn, first, second, [angle], 0);
  }

  hexOf(words: readonly bigint[]): string {
    const digits = 2 * this.#bytes;
    return words
      .map((word) => BigInt.asUintN(this.bits, word).toString(16).padStart(digits, '0'))
      .join('');
  }

  /** A job's result words, less the zero byte that ends it. */
  wordsOf(bytes: Uint8Array, count: number): bigint[] {
    if (bytes.length !== count * this.#bytes + 1 || bytes.at(-1) !== 0) {
      throw new Error(`${bytes.length} bytes came back, which are not ${count} words and a zero`);
    }
    const hex = Buffer.from(bytes).toString('hex');
    const digits = 2 * this.#bytes;
    return Array.from({ length: count }, (_, index) =>
      BigInt.asIntN(this.bits, BigInt(`0x${hex.slice(index * digits, (index + 1) * digits)}`)),
    );
  }

  #command(
    code: number,
    { at, count, stride = 1 }: StridedVector,
    second: number,
    words: readonly bigint[],
    resultWords: number,
  ): Command {
    const fields = [at, second, count, stride].map((field) => field.toString(16).padStart(4, '0'));
    const turns = code === RowCommand.Givens || code === RowCommand.Turn;
    return {
      hex: `0${code}${fields.join('')}${this.hexOf(words)}`,
      resultWords,
      maxCycles: (count + 1) * (turns ? 12 : 1) * (this.bits + 16),
    };
  }
}

export const digitsOfHex = (hex: string): Digits => new Float64Array(Buffer.from(hex, 'hex'));

/** Commands as one, which no other job can come between. */
export function joined(commands: readonly Command[]): Command {
  return {
    hex: commands.map(({ hex }) => hex).join(''),
    resultWords: commands.reduce((sum, { resultWords }) => sum + resultWords, 0),
    maxCycles: commands.reduce((sum, { maxCycles }) => sum + maxCycles, 0),
  };
}
