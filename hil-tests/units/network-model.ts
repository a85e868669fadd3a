// What a floating unit may give, and the verdict on what it gave.
import { DiscArithmetic, logDistance, type Enclosure } from '../../firmware-rtl/reference/balls.js';
import { FORMULAS, type Formula } from '../../firmware-rtl/reference/formulas.js';
import { referenceNetwork } from '../../firmware-rtl/reference/networks.js';
import { inputsOf } from '../../firmware-rtl/units/lib/network/graph.js';
import type { NetworkUnit } from '../../firmware-rtl/units/lib/network/rtl.js';
import { kindOf } from '../../firmware-rtl/units/operators.js';
import type { Complex } from '../../host/numbers/complex.js';
import { Float, scaledFloat } from '../../host/numbers/float.js';
import { valueOfDigits } from '../../host/ops/evaluate.js';
import { FloatKind, MOST_EXPONENT, type DigitFloat } from '../../protocol/digit-floats.js';
import { LonghandError } from '../../protocol/errors.js';
import type { ComplexParts } from '../../protocol/float-parts.js';
import { isNormalised } from './spelling.js';

/** An operation's outputs by name, in the unit's order, for its inputs in their order. */
export type NetworkModel = (inputs: readonly ComplexParts[]) => Record<string, Enclosure>;

/** A user's network is held to its graph, and one of ours to a formula that is written apart from it. */
export function modelOf(unit: NetworkUnit, op: string): NetworkModel {
  const { graph, precision, family, parameters } = unit;
  const isComplex = family === 'rcns';
  const discs = new DiscArithmetic({ precision, mostExponent: MOST_EXPONENT, isComplex });
  const operands = (inputs: readonly ComplexParts[]) => inputs.map((input) => discs.operand(input));
  if (parameters.fingerprint)
    return (inputs) => referenceNetwork(graph, op, discs, operands(inputs));

  const name = kindOf(unit.name) + (op === 'evaluate' ? '' : `.${op}`);
  const formula = FORMULAS.get(name);
  if (!formula) throw new LonghandError('UNSUPPORTED', `${name} has no formula to be checked by`);
  const model: NetworkModel = (inputs) =>
    formula.outputs(discs, operands(inputs) as unknown as Parameters<Formula['outputs']>[1]);

  const zero = { re: Float.from(0), im: Float.from(0) };
  const letters = Array.from(formula.inputs);
  const [wanted, found] = [
    [letters, Object.keys(model(letters.map(() => zero)))],
    [inputsOf(graph).map((input) => input.name), Object.keys(graph.operations[op] ?? {})],
  ].map((sides) => sides.map((names) => names.join(', ')).join(' to '));
  if (found === wanted) return model;
  throw new LonghandError('UNSUPPORTED', `${name} maps ${found}, but its formula maps ${wanted}`);
}

export interface OutputVerdict {
  /** The error as a share of its bound. Above 1 it is wrong. */
  readonly share: number;
  readonly fault?: string;
}

export function judgeOutput(
  unit: NetworkUnit,
  name: string,
  result: DigitFloat,
  allowed: Enclosure,
): OutputVerdict {
  const isMalformed =
    result.kind === FloatKind.Finite
      ? !isNormalised(unit.graph.system, result.digits)
      : result.kind === FloatKind.Zero && result.digits.some(Boolean);
  if (isMalformed) return { share: Infinity, fault: `the digits of ${name} are not normalised` };

  const found = readResult(unit, result);
  const share = shareOfBound(found, allowed);
  if (share <= 1) return { share };
  const wanted =
    typeof allowed === 'string'
      ? allowed
      : `${showValue(unit, allowed.centre)}, give or take ${showPower(allowed.logRadius)}`;
  const gave = typeof found === 'string' ? found : showValue(unit, found);
  return { share, fault: `it gave ${name} = ${gave} but the reference gives ${wanted}` };
}

export function readResult(
  unit: NetworkUnit,
  result: DigitFloat,
): Complex | 'nan' | 'out of range' {
  if (result.kind === FloatKind.Nan) return 'nan';
  return result.kind === FloatKind.OutOfRange ? 'out of range' : valueOfDigits(unit, result);
}

function shareOfBound(found: ReturnType<typeof readResult>, allowed: Enclosure): number {
  if (allowed === 'open' || allowed === found) return 0;
  if (typeof allowed === 'string' || found === 'nan') return Infinity;
  if (found === 'out of range') return allowed.mayLeaveRange ? 0 : Infinity;
  const distance = logDistance(found, allowed.centre);
  return distance === -Infinity ? 0 : 2 ** (distance - allowed.logRadius);
}

/** In decimal, with enough digits to tell any two of the unit's values apart. */
export function showValue({ family, digits }: NetworkUnit, { re, im }: ComplexParts): string {
  const [real = '', imaginary = ''] = [re, im].map((part) =>
    part.kind === 'zero'
      ? '0'
      : new Float(part)
          .toDecimal(Math.ceil(digits * Math.log10(2)) + 1)
          .replace(/(\.\d*[1-9])0+(?=e|$)|\.0+(?=e|$)/, '$1'),
  );
  return family === 'rcns' ? `${real}${imaginary.startsWith('-') ? '' : '+'}${imaginary}j` : real;
}

function showPower(log: number): string {
  if (log === -Infinity) return '0';
  const exponent = Math.floor(log) - 16;
  return scaledFloat(BigInt(Math.round(2 ** (log - exponent))), exponent).toDecimal(2);
}
