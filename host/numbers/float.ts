import { bitLength, magnitude } from '../../protocol/bits.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import type { FloatParts, Rounding } from '../../protocol/float-parts.js';
import { EXPONENT_BITS, KINDS } from '../../protocol/instructions.js';
import { warnOnce } from '../../protocol/warnings.js';
import { checkOptions } from '../options.js';
import { warnOfTextOperator } from './coercion.js';
import { timesPowerOfTen } from './decimal-scale.js';
import { decimalDigits, decimalText, hexText, readFloatText } from './float-text.js';
import { checkRounding, MAX_HOST_BITS, roundOff, type RoundingOptions } from './rounding.js';

/** A float operand: a `Float`, a number, a bigint, or decimal or hexadecimal text. */
export type FloatLike = Float | number | bigint | string;

const EXPONENT_LIMIT = 2 ** EXPONENT_BITS;
const MAX_DECIMAL_DIGITS = 10_000_000;
const DOUBLE = { bits: 53, minExponent: -1074, maxExponent: 1024 };
const OPERATOR_GUARD = {
  name: 'a Float',
  advice: "use toNumber() for the nearest double, or a device's fcmp, fadd, fsub, fmul and fdiv",
};

export function exponentOutOfRange(): LonghandError {
  return new LonghandError(
    'EXPONENT_RANGE',
    `a float's binary exponent must stay within ±2^${EXPONENT_BITS}`,
  );
}

/** A binary floating-point value of any length. It is immutable, and has no precision of its own. */
export class Float implements FloatParts {
  /** `finite` means finite and not zero. */
  readonly kind: FloatParts['kind'];
  /** The sign bit, which zeros and infinities have too. It is false for NaN. */
  readonly negative: boolean;
  /** A finite value is ±mantissa * 2^exponent, with an odd mantissa. For other kinds it is 0. */
  readonly mantissa: bigint = 0n;
  /** The power of two that the mantissa's last bit is worth. */
  readonly exponent: number = 0;

  /**
   * Converts a value: exactly, unless a precision is given. Decimal text is always correctly
   * rounded, by default to 53 bits. Throws `INVALID_ARGUMENT` for text that is no number, and
   * `EXPONENT_RANGE` for a binary exponent beyond ±2^46.
   */
  static from(value: FloatLike, options: RoundingOptions = {}): Float {
    checkOptions(options, 'Float.from');
    const { precision, rounding } = checkRounding(options);
    const exact = (parts: FloatParts): Float =>
      options.precision === undefined ? new Float(parts) : rounded(parts, precision, rounding);
    if (value instanceof Float) return options.precision === undefined ? value : exact(value);
    if (typeof value === 'bigint')
      return exact({
        kind: 'finite',
        negative: value < 0n,
        mantissa: magnitude(value),
        exponent: 0,
      });
    if (typeof value === 'number') return exact(partsOfNumber(value));
    if (typeof value !== 'string') {
      throw invalidArgument(
        `a float is made from a Float, a number, a bigint or a string; got ${typeof value}`,
      );
    }

    const written = readFloatText(value);
    const { kind, negative } = written;
    if (written.kind !== 'finite' || written.mantissa === 0n)
      return new Float({ kind, negative, mantissa: 0n, exponent: 0 });
    if (Math.abs(written.exponent) > 2 * EXPONENT_LIMIT) throw exponentOutOfRange();
    if (written.base === 2)
      return exact({ kind, negative, mantissa: written.mantissa, exponent: written.exponent });
    const scaled = timesPowerOfTen(written.mantissa, written.exponent, precision);
    return rounded({ kind, negative, ...scaled }, precision, rounding);
  }

  /** Makes ±mantissa * 2^exponent. For a number, a bigint or text, use `Float.from`. */
  constructor(parts: FloatParts) {
    if (!KINDS.includes((parts as FloatParts | undefined)?.kind as FloatParts['kind'])) {
      throw invalidArgument(
        `new Float takes { kind, negative, mantissa, exponent }, with a kind of ${KINDS.join(', ')}; use Float.from for a number, a bigint or text`,
      );
    }
    const { kind, negative, mantissa, exponent } = parts;
    this.kind = kind === 'finite' && mantissa === 0n ? 'zero' : kind;
    this.negative = kind !== 'nan' && negative ? true : false;
    if (this.kind !== 'finite') return;
    if (typeof mantissa !== 'bigint' || mantissa < 0n || !Number.isInteger(exponent)) {
      throw invalidArgument(
        'a mantissa must be a bigint that is not negative, and an exponent must be whole',
      );
    }
    const zeros = (mantissa & 1n) === 1n ? 0 : bitLength(mantissa & -mantissa) - 1;
    this.mantissa = mantissa >> BigInt(zeros);
    this.exponent = exponent + zeros;
    const normalised = exponentOf(this);
    if (normalised >= EXPONENT_LIMIT || normalised < -EXPONENT_LIMIT) throw exponentOutOfRange();
  }

  /**
   * The value as an integer. Throws `INVALID_ARGUMENT` for an infinity, a NaN, or a fraction with
   * no `rounding`, and `OPERAND_TOO_LONG` if the exponent exceeds 2^26.
   */
  toBigInt(rounding?: Rounding): bigint {
    if (
      this.kind === 'infinite' ||
      this.kind === 'nan' ||
      (this.exponent < 0 && rounding === undefined)
    ) {
      throw invalidArgument(
        `${this.toDecimal(17)} is not an integer${this.kind === 'finite' ? '; give a rounding' : ''}`,
      );
    }
    if (this.exponent > MAX_HOST_BITS)
      throw new LonghandError(
        'OPERAND_TOO_LONG',
        `the integer would have more than ${MAX_HOST_BITS} bits`,
      );
    const absolute = roundOff(
      this.mantissa,
      -this.exponent,
      this.negative,
      checkRounding({ rounding }).rounding,
    );
    return this.negative ? -absolute : absolute;
  }

  /** The nearest double, with ties to even. */
  toNumber(): number {
    const sign = this.negative ? -1 : 1;
    if (this.kind !== 'finite') return sign * { zero: 0, infinite: Infinity, nan: NaN }[this.kind];
    const exponent = exponentOf(this);
    if (exponent > DOUBLE.maxExponent) return sign * Infinity;
    const last = Math.max(exponent - DOUBLE.bits, DOUBLE.minExponent);
    const units = Number(roundOff(this.mantissa, last - this.exponent, this.negative, 'nearest'));
    // In two steps, since the power alone may be a subnormal.
    return sign * units * 2 ** (last >> 1) * 2 ** (last - (last >> 1));
  }

  /**
   * Decimal text: exact, or correctly rounded to `digits` significant digits. Throws
   * `INVALID_ARGUMENT` beyond ten million digits.
   */
  toDecimal(digits?: number, rounding: Rounding = 'nearest'): string {
    if (this.kind !== 'finite') return this.#signed(this.kind === 'zero' ? '0' : undefined);
    const exactDigits =
      Math.ceil(
        bitLength(this.mantissa) * Math.log10(2) +
          Math.abs(this.exponent) * Math.log10(this.exponent < 0 ? 5 : 2),
      ) + 1;
    const count = digits ?? exactDigits;
    if (!Number.isInteger(count) || count < 1 || count > MAX_DECIMAL_DIGITS) {
      throw invalidArgument(
        `decimal text has from 1 to ${MAX_DECIMAL_DIGITS} digits, and this would have ${count}`,
      );
    }
    const decimal = decimalDigits(
      this.mantissa,
      this.exponent,
      count,
      this.negative,
      checkRounding({ rounding }).rounding,
    );
    let end = count;
    while (digits === undefined && decimal.digits[end - 1] === '0') end--;
    return this.#signed(decimalText(decimal.digits.slice(0, end), decimal.power));
  }

  /** Exact hexadecimal, such as `-0x1.8p+1`; or `inf`, `-inf` or `nan`. `Float.from` reads it back. */
  toString(): string;
  toString(radix: unknown = 16): string {
    if (radix !== 16)
      warnOnce("a Float's toString takes no radix, and writes hexadecimal; use toDecimal()");
    return this.#signed(
      this.kind === 'finite' || this.kind === 'zero'
        ? hexText(this.mantissa, this.exponent)
        : undefined,
    );
  }

  /** The exact hexadecimal text of `toString`, for `JSON.stringify`. `Float.from` reads it back. */
  toJSON(): string {
    return this.toString();
  }

  /**
   * Gives `<`, `-`, `Number()` and their like the double that equals this value, and throws
   * `INVALID_ARGUMENT` if none does. `+` and `==` get hexadecimal text, with a warning.
   */
  [Symbol.toPrimitive](hint: string): string | number {
    if (hint === 'default') warnOfTextOperator(OPERATOR_GUARD);
    if (hint !== 'number') return this.toString();
    const nearest = this.toNumber();
    const { mantissa, exponent } = Float.from(nearest);
    if (mantissa === this.mantissa && exponent === this.exponent) return nearest;
    throw invalidArgument(
      `no JavaScript number equals the Float ${this.toDecimal(20)}; ${OPERATOR_GUARD.advice}`,
    );
  }

  #signed(text = this.kind === 'nan' ? 'nan' : 'inf'): string {
    return this.negative ? `-${text}` : text;
  }
}

/** The least e with |value| < 2^e; minus infinity for a zero, an infinity or a NaN. */
export const exponentOf = ({ kind, mantissa, exponent }: FloatParts): number =>
  kind === 'finite' ? exponent + bitLength(mantissa) : -Infinity;

/** value * 2^exponent. */
export const scaledFloat = (value: bigint, exponent: number): Float =>
  new Float({ kind: 'finite', negative: value < 0n, mantissa: magnitude(value), exponent });

function rounded(
  { kind, negative, mantissa, exponent }: FloatParts,
  precision: number,
  rounding: Rounding,
): Float {
  const dropped = Math.max(0, bitLength(mantissa) - precision);
  return new Float({
    kind,
    negative,
    mantissa: roundOff(mantissa, dropped, negative, rounding),
    exponent: exponent + dropped,
  });
}

function partsOfNumber(value: number): FloatParts {
  const view = new DataView(new ArrayBuffer(8));
  view.setFloat64(0, value);
  const biased = (view.getUint16(0) >> 4) & 0x7ff;
  const fraction = BigInt.asUintN(DOUBLE.bits - 1, view.getBigUint64(0));
  return {
    kind: Number.isNaN(value) ? 'nan' : Number.isFinite(value) ? 'finite' : 'infinite',
    negative: view.getInt8(0) < 0,
    mantissa: biased === 0 ? fraction : fraction | (1n << BigInt(DOUBLE.bits - 1)),
    exponent: Math.max(0, biased - 1) + DOUBLE.minExponent,
  };
}
