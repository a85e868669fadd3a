import { Random } from './random.js';

const pair = new Uint32Array(2);
const long = new BigUint64Array(pair.buffer);

/**
 * As repeatable as `Random`, for work that needs millions of draws. It is Chris Doty-Humphrey's
 * Small Fast Counting generator, sfc32.
 */
export class RandomWords {
  readonly #state: Int32Array;

  constructor(seed: number | string) {
    const bytes = new Random(seed).bytes(16);
    this.#state = Int32Array.from([0, 4, 8, 12], (at) => bytes.readInt32LE(at));
  }

  /** A whole number of 32 bits. */
  word(): number {
    const state = this.#state;
    const b = state[1] as number;
    const c = state[2] as number;
    const count = state[3] as number;
    const sum = ((state[0] as number) + b + count) | 0;
    state[0] = b ^ (b >>> 9);
    state[1] = c + (c << 3);
    state[2] = ((c << 21) | (c >>> 11)) + sum;
    state[3] = count + 1;
    return sum >>> 0;
  }

  /** A whole number from 0 up to, but not including, `limit`, which is at most 2^32. */
  below(limit: number): number {
    return Math.floor((this.word() / 2 ** 32) * limit);
  }

  /** A whole number from `least` to `most`, both included. */
  between(least: number, most: number): number {
    return least + this.below(most - least + 1);
  }

  /** Like `below`, but the lower a number, the likelier it is. */
  lowBelow(limit: number): number {
    return this.below(1 + this.below(limit));
  }

  oneIn(odds: number): boolean {
    return this.below(odds) === 0;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)] as T;
  }

  /** A whole number below 2^count, for a count of up to 53. */
  bits(count: number): number {
    if (count <= 0) return 0;
    if (count <= 32) return this.word() >>> (32 - count);
    return (this.word() >>> (64 - count)) * 2 ** 32 + this.word();
  }

  /** An integer below 2^count. */
  bigBits(count: number): bigint {
    if (count <= 64) {
      pair[0] = this.bits(Math.min(count, 32));
      pair[1] = this.bits(count - 32);
      return long[0] as bigint;
    }
    if (count <= 256) return (this.bigBits(count - 64) << 64n) | this.bigBits(64);
    const bytes = Buffer.allocUnsafe(Math.ceil(count / 8));
    this.fill(bytes);
    return BigInt.asUintN(count, BigInt(`0x${bytes.toString('hex')}`));
  }

  fill(bytes: Uint8Array): void {
    for (let at = 0, word = 0; at < bytes.length; at++, word >>= 8) {
      if (at % 4 === 0) word = this.word() | 0;
      bytes[at] = word;
    }
  }
}
