import { logDistance, logModulus } from '../../firmware-rtl/reference/balls.js';
import { COMPLEX_REFERENCES } from '../../firmware-rtl/reference/complex-functions.js';
import type { Connection } from '../../host/connection/connection.js';
import { floatOperand } from '../../host/numbers/comparable.js';
import { mapParts, type Complex } from '../../host/numbers/complex.js';
import { Float } from '../../host/numbers/float.js';
import { COMPLEX_FUNCTIONS, complexOp, type ComplexOpName } from '../../host/ops/complex/ops.js';
import { isNumber } from '../../protocol/float-parts.js';
import { inGroups } from '../../protocol/groups.js';
import {
  precisionOf,
  requireCount,
  showReals,
  type CaseFields,
  type CaseOutcome,
} from './case-fields.js';

/** Expected values and true ones keep these many bits more than the precision. */
const EXPECTED_GUARD_BITS = 32;

export const partsOfAll = (values: readonly Complex[], parts = 2): Float[] =>
  values.flatMap(({ re, im }) => [re, im].slice(0, parts));

export function readValues(texts: readonly string[], precision: number, parts = 2): Complex[] {
  const reals = texts.map((text) => floatOperand(text, precision));
  return inGroups(reals, parts).map(([re, im = Float.from(0)]) => ({ re: re as Float, im }));
}

export function readExpected(
  { expect }: CaseFields,
  count: number,
  precision: number,
  parts = 2,
): Complex[] | undefined {
  requireCount('expected values', expect, count * parts);
  return expect && readValues(expect, precision + EXPECTED_GUARD_BITS, parts);
}

/** Infinities and NaNs must be the same, and a number beside one must still be near. */
export function isInBall(found: Complex, centre: Complex, logRadius: number): boolean {
  const kinds = (value: Complex): string =>
    String(partsOfAll([value]).map((part) => isNumber(part) || String(part)));
  return (
    kinds(found) === kinds(centre) && logDistance(numbersOf(found), numbersOf(centre)) <= logRadius
  );
}

const numbersOf = (value: Complex): Complex =>
  mapParts(value, (part) => (isNumber(part) ? part : Float.from(0)));

/** What is wrong with a result, if it is too far from the reference or from what the case expects. */
export function complexFault(
  op: ComplexOpName,
  args: readonly Complex[],
  precision: number,
  value: Complex,
  expected?: Complex,
): string | undefined {
  const operands = args as readonly [Complex, Complex, Complex];
  const truth = mapParts(
    COMPLEX_REFERENCES[op](operands, precision + EXPECTED_GUARD_BITS),
    (part) => new Float(part),
  );
  const logRadius = logModulus(numbersOf(truth)) + 1 - precision;
  const show = (each: Complex): string => showReals(partsOfAll([each]), precision);
  // The signs of a root's parts tell its branch and the side of the cut, even if a part is zero.
  const hasSigns = ({ re, im }: Complex): boolean =>
    op !== 'csqrt' || (re.negative === value.re.negative && im.negative === value.im.negative);
  const differs = (source: string, wanted?: Complex): string | undefined =>
    !wanted || (isInBall(value, wanted, logRadius) && hasSigns(wanted))
      ? undefined
      : `it gave ${show(value)} but ${source} ${show(wanted)}, give or take 2^${1 - precision} of the modulus`;
  return differs('the reference gives', truth) ?? differs('the case expects', expected);
}

export async function runComplexCase(
  op: ComplexOpName,
  connection: Connection,
  fields: CaseFields,
): Promise<CaseOutcome> {
  requireCount('arguments', fields.args, 2 * COMPLEX_FUNCTIONS[op].arity);
  const precision = precisionOf(op, fields);
  const args = readValues(fields.args, precision);
  const [expected] = readExpected(fields, 1, precision) ?? [];
  const { value, cycles } = await complexOp(op, args, { precision }).onDevice(connection);
  const error = complexFault(op, args, precision, value, expected);
  return { result: partsOfAll([value]).map(String), cycles, error };
}
