// What a floating unit may give, and the verdict on what it gave.
import { Decimal } from 'decimal.js';
import {
  FloatKind,
  fromDigitFloat,
  MAX_EXPONENT,
  type DigitFloat,
} from '../../../../protocol/digit-floats.js';
import type { ComplexParts } from '../../../../protocol/float-parts.js';
import { isNormalised, type DigitSystem } from '../../../../protocol/signed-digits.js';
import { BallArithmetic, logDistance, type Enclosure } from '../../../reference/balls.js';
import { valueOfInteger } from '../../../reference/floats.js';
import type { Formula } from './formulas.js';

/** An operation's outputs by name, in the unit's order, for its inputs in their order. */
export type NetworkModel = (inputs: readonly ComplexParts[]) => Record<string, Enclosure>;

/** How a network's values are held. */
interface Arithmetic {
  readonly system: DigitSystem;
  readonly precision: number;
  readonly digits: number;
}

export function modelOf(
  { precision, system: { isComplex } }: Arithmetic,
  formula: Formula,
): NetworkModel {
  const balls = new BallArithmetic({ precision, maxExponent: MAX_EXPONENT, isComplex });
  return (inputs) =>
    formula.outputs(
      balls,
      inputs.map((input) => balls.operand(input)) as unknown as Parameters<Formula['outputs']>[1],
    );
}

interface OutputVerdict {
  /** The error as a share of its bound. Above 1 it is wrong. */
  readonly share: number;
  readonly fault?: string;
}

export function judgeOutput(
  unit: Arithmetic,
  name: string,
  result: DigitFloat,
  allowed: Enclosure,
): OutputVerdict {
  const isMalformed =
    result.kind === FloatKind.Finite
      ? !isNormalised(unit.system, result.digits)
      : result.kind === FloatKind.Zero && result.digits.some(Boolean);
  if (isMalformed) return { share: Infinity, fault: `the digits of ${name} are not normalised` };

  const found = readResult(unit, result);
  const share = shareOfBound(found, allowed);
  if (share <= 1) return { share };
  const wanted =
    typeof allowed === 'string'
      ? allowed
      : `${showValue(unit, allowed.centre)}, give or take ${decimal('1', allowed.logRadius, 2)}`;
  const gave = typeof found === 'string' ? found : showValue(unit, found);
  return { share, fault: `it gave ${name} = ${gave} but the reference gives ${wanted}` };
}

export function readResult(
  unit: Arithmetic,
  result: DigitFloat,
): ComplexParts | 'nan' | 'out of range' {
  if (result.kind === FloatKind.Nan) return 'nan';
  if (result.kind === FloatKind.OutOfRange) return 'out of range';
  const { parts, exponent } = fromDigitFloat(unit.system, result);
  return { re: valueOfInteger(parts[0], exponent), im: valueOfInteger(parts[1], exponent) };
}

function shareOfBound(found: ReturnType<typeof readResult>, allowed: Enclosure): number {
  if (allowed === 'open' || allowed === found) return 0;
  if (typeof allowed === 'string' || found === 'nan') return Infinity;
  if (found === 'out of range') return allowed.mayLeaveRange ? 0 : Infinity;
  const distance = logDistance(found, allowed.centre);
  return distance === -Infinity ? 0 : 2 ** (distance - allowed.logRadius);
}

/** In decimal, with enough digits to tell any two of the unit's values apart. */
export function showValue({ system, digits }: Arithmetic, { re, im }: ComplexParts): string {
  const count = Math.ceil(digits * Math.log10(2)) + 1;
  const [real = '', imaginary = ''] = [re, im].map(({ kind, negative, mantissa, exponent }) => {
    const magnitude =
      { zero: '0', nan: 'nan', infinite: 'inf', finite: '' }[kind] ||
      decimal(String(mantissa), exponent, count);
    return negative && kind !== 'zero' ? `-${magnitude}` : magnitude;
  });
  return system.isComplex ? `${real}${imaginary.startsWith('-') ? '' : '+'}${imaginary}j` : real;
}

/** mantissa * 2^exponent, to this many significant digits. */
function decimal(mantissa: string, exponent: number, count: number): string {
  const Wide = Decimal.clone({ precision: count + 10 });
  return Wide.pow(2, exponent).mul(mantissa).toSignificantDigits(count).toString();
}
