import type { Digits } from '../../../protocol/digits.js';
import { fromDigits, toDigits } from '../../../protocol/packing.js';

/** Recuts a stream of fields of one width into fields of another. */
export class BitBuffer {
  #value = 0n;

  /** The buffer starts with `bits` zero bits. */
  constructor(private bits = 0) {}

  push(fields: Digits, width: number): void {
    this.#value = (this.#value << BigInt(fields.length * width)) | fromDigits(fields, width);
    this.bits += fields.length * width;
  }

  /** Takes every whole field, but no more than `max`. */
  take(width: number, max: number): Digits {
    const count = Math.min(max, Math.floor(this.bits / width));
    this.bits -= count * width;
    const taken = this.#value >> BigInt(this.bits);
    this.#value = BigInt.asUintN(this.bits, this.#value);
    return count > 0 ? toDigits(taken, width, count) : new Float64Array(0);
  }
}
