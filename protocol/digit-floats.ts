import { encodeDigits, turned, valueOf, type DigitSystem, type Parts } from './signed-digits.js';

/** What a floating operand's head says that it is. A result takes the higher of its operands' faults. */
export const FloatKind = { Zero: 0, Finite: 1, OutOfRange: 2, Nan: 3 } as const;

const FLOAT_EXPONENT_BITS = 12;
/** The kind, and then the exponent in two's complement. */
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

const sizeOf = (value: bigint): bigint => (value < 0n ? -value : value);

const exponentOf = ({ value, exponent }: Dyadic): number =>
  value === 0n ? -Infinity : exponent + sizeOf(value).toString(2).length;

/** Cut towards zero. An exponent outside the head's range gives the kind OutOfRange. */
export function toDigitFloat(
  system: DigitSystem,
  count: number,
  re: Dyadic,
  im: Dyadic = { value: 0n, exponent: 0 },
): DigitFloat {
  const [reTop, imTop] = [exponentOf(re), exponentOf(im)];
  // The least exponent that leaves a fraction. Its imaginary part may reach 2, and a step turns it.
  const even = 2 * Math.ceil(Math.max(reTop, imTop - 1) / 2);
  const odd = 2 * Math.ceil((Math.max(imTop, reTop - 1) - 1) / 2) + 1;
  const exponent = system.isComplex ? Math.min(even, odd) : reTop;
  if (Math.abs(exponent) > MAX_EXPONENT) {
    const kind = exponent === -Infinity ? FloatKind.Zero : FloatKind.OutOfRange;
    return { kind, exponent: 0, digits: Array<number>(count).fill(0) };
  }
  const cut = ({ value, exponent: own }: Dyadic): bigint =>
    value === 0n ? 0n : (value < 0n ? -1n : 1n) * (sizeOf(value) << BigInt(own + count - exponent));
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

export function withExponentField(head: number, digits: readonly number[]): DigitFloat {
  const spare = 32 - FLOAT_EXPONENT_BITS;
  return { kind: head >> FLOAT_EXPONENT_BITS, exponent: (head << spare) >> spare, digits };
}
