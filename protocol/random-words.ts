import { Random } from './random.js';

const BLOCK_BYTES = 4096;

/** As repeatable as `Random`, which it draws on a block at a time, for work that needs millions of draws. */
export class RandomWords {
  readonly #source: Random;
  #block: Buffer = Buffer.alloc(0);
  #used = 0;

  constructor(seed: number | string) {
    this.#source = new Random(seed);
  }

  /** A whole number of 32 bits. */
  word(): number {
    if (this.#used === this.#block.length) {
      this.#block = this.#source.bytes(BLOCK_BYTES);
      this.#used = 0;
    }
    this.#used += 4;
    return this.#block.readUInt32LE(this.#used - 4);
  }

  /** A whole number from 0 up to, but not including, `limit`, which is at most 2^32. */
  below(limit: number): number {
    return Math.floor((this.word() / 2 ** 32) * limit);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)] as T;
  }
}
