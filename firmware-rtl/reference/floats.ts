// Correctly rounded arithmetic on BigInt, by MPFR's rules. Each operation works out the exact
// result, or its leading bits and a sticky bit, and rounds once.
import type { FloatParts as Value, Rounding } from '../../protocol/float-parts.js';
import { lengthOf, referenceIsqrt } from './integers.js';

/** A zero, an infinity or a NaN. */
export const special = (kind: Value['kind'], negative = false): Value => ({
  kind,
  negative,
  mantissa: 0n,
  exponent: 0,
});
const NAN = special('nan');

export const exponentOf = ({ mantissa, exponent }: Value): number => lengthOf(mantissa) + exponent;

export function valueOfInteger(integer: bigint, exponent = 0): Value {
  if (integer === 0n) return special('zero');
  return {
    kind: 'finite',
    negative: integer < 0n,
    mantissa: integer < 0n ? -integer : integer,
    exponent,
  };
}

/** value / 2^unit, rounded to a signed integer. */
export function unitsOf(value: Value, unit: number, rounding: Rounding): bigint {
  const { negative, mantissa, exponent } = value;
  let magnitude = mantissa << BigInt(Math.max(0, exponent - unit));
  if (exponent < unit) {
    // Anything below a quarter of a unit rounds as a quarter does, so no more need be shifted out.
    const shift = BigInt(Math.min(unit - exponent, lengthOf(mantissa) + 2));
    magnitude = mantissa >> shift;
    const twiceRest = (mantissa - (magnitude << shift)) << 1n;
    const outward = {
      zero: false,
      away: true,
      up: !negative,
      down: negative,
      nearest: twiceRest + (magnitude & 1n) > 1n << shift,
    }[rounding];
    if (twiceRest > 0n && outward) magnitude++;
  }
  return negative ? -magnitude : magnitude;
}

export function round(value: Value, precision: number, rounding: Rounding): Value {
  const unit = exponentOf(value) - precision;
  return value.kind !== 'finite' || unit <= value.exponent
    ? value
    : valueOfInteger(unitsOf(value, unit, rounding), unit);
}

export function negate(value: Value): Value {
  return value.kind === 'nan'
    ? value
    : {
        kind: value.kind,
        negative: !value.negative,
        mantissa: value.mantissa,
        exponent: value.exponent,
      };
}

export function add(x: Value, y: Value, precision: number, rounding: Rounding): Value {
  if (x.kind === 'nan' || y.kind === 'nan') return NAN;
  if (x.kind === 'infinite') return y.kind === 'infinite' && y.negative !== x.negative ? NAN : x;
  if (y.kind === 'infinite') return y;
  const cancelled = special('zero', rounding === 'down');
  if (x.kind === 'zero' && y.kind === 'zero') return x.negative === y.negative ? x : cancelled;
  if (x.kind === 'zero' || y.kind === 'zero')
    return round(x.kind === 'zero' ? y : x, precision, rounding);

  const [large, small] = exponentOf(x) >= exponentOf(y) ? [x, y] : [y, x];
  const floor = Math.min(large.exponent, exponentOf(large) - precision) - 4;
  const near = exponentOf(small) < floor ? valueOfInteger(small.negative ? -1n : 1n, floor) : small;
  const unit = Math.min(large.exponent, near.exponent);
  const sum = unitsOf(large, unit, 'zero') + unitsOf(near, unit, 'zero');
  return sum === 0n ? cancelled : round(valueOfInteger(sum, unit), precision, rounding);
}

export function subtract(x: Value, y: Value, precision: number, rounding: Rounding): Value {
  return add(x, negate(y), precision, rounding);
}

export function multiply(x: Value, y: Value, precision: number, rounding: Rounding): Value {
  const negative = x.negative !== y.negative;
  const has = (kind: Value['kind']): boolean => x.kind === kind || y.kind === kind;
  if (has('nan') || (has('zero') && has('infinite'))) return NAN;
  if (has('zero') || has('infinite')) return special(has('zero') ? 'zero' : 'infinite', negative);
  return round(
    {
      kind: 'finite',
      negative,
      mantissa: x.mantissa * y.mantissa,
      exponent: x.exponent + y.exponent,
    },
    precision,
    rounding,
  );
}

export function divide(x: Value, y: Value, precision: number, rounding: Rounding): Value {
  const negative = x.negative !== y.negative;
  if (x.kind === 'nan' || y.kind === 'nan' || (x.kind === y.kind && x.kind !== 'finite'))
    return NAN;
  if (x.kind === 'infinite' || y.kind === 'zero') return special('infinite', negative);
  if (x.kind === 'zero' || y.kind === 'infinite') return special('zero', negative);
  const shift = Math.max(0, precision + 2 + lengthOf(y.mantissa) - lengthOf(x.mantissa));
  const dividend = x.mantissa << BigInt(shift);
  const quotient = dividend / y.mantissa;
  const mantissa = 2n * quotient + BigInt(quotient * y.mantissa !== dividend);
  return round(
    { kind: 'finite', negative, mantissa, exponent: x.exponent - y.exponent - shift - 1 },
    precision,
    rounding,
  );
}

export function squareRoot(x: Value, precision: number, rounding: Rounding): Value {
  if (x.kind === 'zero') return x;
  if (x.negative) return NAN;
  if (x.kind !== 'finite') return x;
  const min = Math.max(0, 2 * (precision + 2) - lengthOf(x.mantissa));
  const shift = min + Math.abs((x.exponent - min) % 2);
  const radicand = x.mantissa << BigInt(shift);
  const root = referenceIsqrt(radicand);
  return round(
    valueOfInteger(2n * root + BigInt(root * root !== radicand), (x.exponent - shift) / 2 - 1),
    precision,
    rounding,
  );
}

/** -1, 0 or 1 as x is below, equal to or above y; NaN if either is NaN. */
export function compare(x: Value, y: Value): number {
  if (x.kind === 'infinite' && y.kind === 'infinite' && x.negative === y.negative) return 0;
  const { kind, negative } = subtract(x, y, 1, 'nearest');
  return kind === 'nan' ? NaN : kind === 'zero' ? 0 : negative ? -1 : 1;
}
