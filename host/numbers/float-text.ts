import { bitLength } from '../../protocol/bits.js';
import { invalidArgument } from '../../protocol/errors.js';
import type { Rounding } from '../../protocol/float-parts.js';
import { excerpt, tidyNumber } from '../../protocol/integer-text.js';
import { timesPowerOfTen } from './decimal-scale.js';
import { roundOff } from './rounding.js';

/** A number as it was written: ±mantissa * base^exponent, an infinity or a NaN. */
export type Written = { readonly negative: boolean } & (
  | { readonly kind: 'infinite' | 'nan' }
  | {
      readonly kind: 'finite';
      readonly base: 2 | 10;
      readonly mantissa: bigint;
      readonly exponent: number;
    }
);

export function readFloatText(text: string): Written {
  const [, sign, body = ''] = /^([+-]?)(.*)$/s.exec(tidyNumber(text).toLowerCase()) ?? [];
  const negative = sign === '-';
  if (body === 'inf' || body === 'infinity') return { kind: 'infinite', negative };
  if (body === 'nan') return { kind: 'nan', negative };

  const hex = /^0x([\da-f]*)(?:\.([\da-f]*))?(?:p([+-]?\d+))?$/.exec(body);
  const [, whole = '', fraction = '', power = '0'] =
    hex ?? /^(\d*)(?:\.(\d*))?(?:e([+-]?\d+))?$/.exec(body) ?? [];
  if (whole + fraction === '') {
    const hint = /^\d+,\d/.test(body)
      ? '; a comma is ambiguous, so write a decimal point and no separators'
      : '';
    throw invalidArgument(`${excerpt(text)} is not a decimal or hexadecimal number${hint}`);
  }
  return hex
    ? {
        kind: 'finite',
        negative,
        base: 2,
        mantissa: BigInt(`0x${whole}${fraction}`),
        exponent: Number(power) - 4 * fraction.length,
      }
    : {
        kind: 'finite',
        negative,
        base: 10,
        mantissa: BigInt(whole + fraction),
        exponent: Number(power) - fraction.length,
      };
}

/** C99's `%a`, with every digit. */
export function hexText(mantissa: bigint, exponent: number): string {
  const fractionBits = Math.max(0, bitLength(mantissa) - 1);
  const digits = (mantissa << BigInt(-fractionBits & 3)).toString(16);
  const power = exponent + fractionBits;
  return `0x${digits.slice(0, 1)}${digits.length > 1 ? '.' : ''}${digits.slice(1)}p${power < 0 ? '' : '+'}${power}`;
}

/** mantissa * 2^exponent, rounded to `count` decimal digits, and the first one's power of ten. */
export function decimalDigits(
  mantissa: bigint,
  exponent: number,
  count: number,
  negative: boolean,
  rounding: Rounding,
): { digits: string; power: number } {
  const bits = Math.ceil(count * Math.log2(10)) + 16;
  // The guess may be off by one either way, which shows in the number of digits.
  let power = Math.floor((bitLength(mantissa) + exponent - 1) * Math.log10(2));
  for (;;) {
    const scaled = timesPowerOfTen(mantissa, count - 1 - power, bits);
    const dropped = -(scaled.exponent + exponent);
    const cut = scaled.mantissa >> BigInt(dropped);
    const surplus = (cut === 0n ? 0 : cut.toString().length) - count;
    if (surplus === 0) {
      const digits = roundOff(scaled.mantissa, dropped, negative, rounding).toString();
      return { digits: digits.slice(0, count), power: power + digits.length - count };
    }
    power += surplus;
  }
}

/** Plain for everyday magnitudes and scientific beyond them, as JavaScript writes numbers. */
export function decimalText(digits: string, power: number): string {
  const pointed = (whole: string, fraction: string): string =>
    fraction ? `${whole}.${fraction}` : whole;
  if (power < -6 || power >= Math.max(21, digits.length)) {
    return `${pointed(digits.slice(0, 1), digits.slice(1))}e${power < 0 ? '' : '+'}${power}`;
  }
  if (power < 0) return `0.${'0'.repeat(-power - 1)}${digits}`;
  return pointed(digits.slice(0, power + 1).padEnd(power + 1, '0'), digits.slice(power + 1));
}
