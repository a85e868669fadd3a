// Records of bit fields in the bench's 16-bit words, most significant first and padded at the top.
import { WORD_BITS } from './buffers.js';

const WORD_MASK = 2 ** WORD_BITS - 1;
// A bigint meets its 32-bit halves in memory, which spares each port a call of BigInt or Number.
const scratch = new ArrayBuffer(8);
const longs = new BigUint64Array(scratch);
const halves = new Uint32Array(scratch);

const paddingOf = (bits: number): number => -bits & (WORD_BITS - 1);

export class WordWriter {
  readonly words: Float64Array;
  #size = 0;
  #pending = 0;
  #held = 0;

  constructor(count: number) {
    this.words = new Float64Array(count);
  }

  /** Starts a record of this many bits. */
  start(bits: number): void {
    this.#pending = 0;
    this.#held = paddingOf(bits);
  }

  /** Adds a field of at most 32 bits. */
  put(value: number, bits: number): void {
    if (bits > WORD_BITS) {
      this.put(value >>> WORD_BITS, bits - WORD_BITS);
      this.put(value & WORD_MASK, WORD_BITS);
      return;
    }
    this.#pending = (this.#pending << bits) | value;
    this.#held += bits;
    if (this.#held < WORD_BITS) return;
    this.#held -= WORD_BITS;
    this.words[this.#size++] = (this.#pending >>> this.#held) & WORD_MASK;
  }

  putBig(value: bigint, bits: number): void {
    if (bits <= 64) {
      longs[0] = value;
      if (bits > 32) this.put(halves[1] as number, bits - 32);
      this.put(halves[0] as number, Math.min(bits, 32));
    } else {
      const count = Math.ceil(bits / 8);
      const bytes = Buffer.from(value.toString(16).padStart(2 * count, '0'), 'hex');
      for (let index = 0; index < count; index++)
        this.put(bytes[index] as number, index === 0 ? bits - 8 * (count - 1) : 8);
    }
  }
}

export class WordReader {
  #next = 0;
  #pending = 0;
  #held = 0;

  constructor(private readonly words: Float64Array) {}

  /** Starts on a record of this many bits, which begins at this word. */
  start(word: number, bits: number): void {
    this.#next = word;
    this.#held = 0;
    this.take(paddingOf(bits));
  }

  /** Reads a field of at most 32 bits. */
  take(bits: number): number {
    if (bits > WORD_BITS)
      return this.take(bits - WORD_BITS) * (WORD_MASK + 1) + this.take(WORD_BITS);
    if (this.#held < bits) {
      this.#pending = (this.#pending << WORD_BITS) | (this.words[this.#next++] as number);
      this.#held += WORD_BITS;
    }
    this.#held -= bits;
    return (this.#pending >>> this.#held) & ((1 << bits) - 1);
  }

  takeBig(bits: number): bigint {
    if (bits <= 64) {
      halves[1] = bits > 32 ? this.take(bits - 32) : 0;
      halves[0] = this.take(Math.min(bits, 32));
      return longs[0] as bigint;
    }
    const bytes = Buffer.allocUnsafe(Math.ceil(bits / 8));
    for (let index = 0; index < bytes.length; index++)
      bytes[index] = this.take(index === 0 ? bits - 8 * (bytes.length - 1) : 8);
    return BigInt(`0x${bytes.toString('hex')}`);
  }
}
