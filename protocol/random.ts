import { createHash } from 'node:crypto';

/** Repeatable random numbers: the same seed gives the same ones on every machine. */
export class Random {
  #draws = 0;

  constructor(private readonly seed: number | string) {}

  bytes(count: number): Buffer {
    const source = `${this.seed}:${this.#draws++}`;
    return createHash('shake128', { outputLength: count }).update(source).digest();
  }

  /** A whole number from 0 up to, but not including, `limit`. */
  below(limit: number): number {
    return this.bytes(6).readUIntBE(0, 6) % limit;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)] as T;
  }

  /** An integer of exactly this many bits. */
  integer(bits: number): bigint {
    if (bits === 0) return 0n;
    const noise = BigInt(`0x${this.bytes(Math.ceil(bits / 8)).toString('hex')}`);
    return BigInt.asUintN(bits, noise) | (1n << BigInt(bits - 1));
  }
}
