import { magnitude } from './bits.js';
import { encodeDigits, turned, valueOf, type DigitSystem, type Parts } from './signed-digits.js';

/** The kind in a float's exponent field. A result takes the higher of its operands' faults. */
export const FloatKind = { Zero: 0, Finite: 1, OutOfRange: 2, Nan: 3 } as const;

const FLOAT_EXPONENT_BITS = 12;
/** The exponent field holds the kind, and then the exponent in two's complement. */
export const EXPONENT_FIELD_BITS = 2 + FLOAT_EXPONENT_BITS;
export const MAX_EXPONENT = 2 ** (FLOAT_EXPONENT_BITS - 1) - 1;

/** With these many digits more than bits of precision, an operator errs by under 2^-precision. */
export const GUARD_DIGITS = 3;

/** A fraction times radix^exponent. Its digits are normalised, or else all zero. */
export interface DigitFloat {
  readonly kind: number;
  readonly exponent: number;
  readonly digits: readonly number[];
}

/** value * 2^exponent. */
export interface Dyadic {
  readonly value: bigint;
  readonly exponent: number;
}

const exponentOf = ({ value, exponent }: Dyadic): number =>
  value === 0n ? -Infinity : exponent + magnitude(value).toString(2).length;

/** Encodes a value, truncated. An exponent beyond the field's range gives the kind OutOfRange. */
export function toDigitFloat(
  system: DigitSystem,
  count: number,
  re: Dyadic,
  im: Dyadic = { value: 0n, exponent: 0 },
): DigitFloat {
  const [reExponent, imExponent] = [exponentOf(re), exponentOf(im)];
  // The least exponent that leaves a fraction. Its imaginary part may reach 2, and an odd exponent
  // swaps the parts.
  const even = 2 * Math.ceil(Math.max(reExponent, imExponent - 1) / 2);
  const odd = 2 * Math.ceil((Math.max(imExponent, reExponent - 1) - 1) / 2) + 1;
  const exponent = system.isComplex ? Math.min(even, odd) : reExponent;
  if (Math.abs(exponent) > MAX_EXPONENT) {
    const kind = exponent === -Infinity ? FloatKind.Zero : FloatKind.OutOfRange;
    return { kind, exponent: 0, digits: Array<number>(count).fill(0) };
  }
  const cut = ({ value, exponent: own }: Dyadic): bigint =>
    value && (value < 0n ? -1n : 1n) * (magnitude(value) << BigInt(own + count - exponent));
  const parts = turned([cut(re), cut(im)], system.isComplex ? -exponent : 0);
  return { kind: FloatKind.Finite, exponent, digits: encodeDigits(system, parts, count) };
}

/** The exact value: its parts, times 2^exponent. */
export function fromDigitFloat(
  system: DigitSystem,
  { exponent, digits }: DigitFloat,
): { parts: Parts; exponent: number } {
  return {
    parts: turned(valueOf(system, digits), system.isComplex ? exponent : 0),
    exponent: exponent - digits.length,
  };
}

export function exponentFieldOf({ kind, exponent }: DigitFloat): number {
  return (kind << FLOAT_EXPONENT_BITS) | (exponent & (2 ** FLOAT_EXPONENT_BITS - 1));
}

export function withExponentField(field: number, digits: readonly number[]): DigitFloat {
  const spare = 32 - FLOAT_EXPONENT_BITS;
  return { kind: field >> FLOAT_EXPONENT_BITS, exponent: (field << spare) >> spare, digits };
}
