import { allocateDigits, type Digits } from './digits.js';
import { fromDigits } from './packing.js';

/**
 * Converts signed digits to an integer as they arrive, most significant first.
 * A negative digit borrows from the last digit that is not zero. The zeros that the borrow passes
 * stop being zeros, so no digit is passed twice and the whole takes linear time.
 */
export class OnTheFlyConverter {
  readonly #magnitude: Digits;
  readonly #radix: number;
  #size = 0;
  /** The sign of the first digit that was not zero, which is the sign of the number. */
  #sign = 0;

  constructor(
    private readonly digitBits: number,
    readonly length: number,
  ) {
    this.#magnitude = allocateDigits(length);
    this.#radix = 2 ** digitBits;
  }

  get missing(): number {
    return this.length - this.#size;
  }

  /** The magnitude's digits so far. */
  get digits(): Digits {
    return this.#magnitude.subarray(0, this.#size);
  }

  /** How many digits are final: all before the last that is not zero. */
  get settled(): number {
    return this.#sign === 0 ? this.#size : this.digits.findLastIndex((digit) => digit !== 0);
  }

  /** Takes digits in two's complement of `digitBits + 1` bits, as they are on the wire. */
  push(digits: Digits): void {
    const magnitude = this.#magnitude;
    const radix = this.#radix;
    let size = this.#size;
    let sign = this.#sign;
    for (let index = 0; index < digits.length; index++) {
      const code = digits[index] as number;
      if (code === radix) throw new RangeError('a result digit is outside the digit set');
      const signed = code > radix ? code - 2 * radix : code;
      if (sign === 0) sign = Math.sign(signed);
      let digit = sign * signed;
      if (digit < 0) {
        digit += radix;
        let lender = size - 1;
        while (magnitude[lender] === 0) magnitude[lender--] = radix - 1;
        magnitude[lender] = (magnitude[lender] as number) - 1;
      }
      magnitude[size++] = digit;
    }
    this.#size = size;
    this.#sign = sign;
  }

  /** The integer that the digits so far represent. */
  value(): bigint {
    const value = fromDigits(this.digits, this.digitBits);
    return this.#sign < 0 ? -value : value;
  }
}
