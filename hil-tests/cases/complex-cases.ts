import {
  COMPLEX_FUNCTIONS,
  complexReference,
  complexTask,
  type ComplexOp,
} from '../../host/complex/tasks.js';
import type { Complex } from '../../host/complex/values.js';
import type { Driver } from '../../host/driver.js';
import { inGroups } from '../../host/groups.js';
import { Float, isNumber } from '../../host/numbers/float.js';
import { floatOperand } from '../../host/program/values.js';
import { logDistance, logModulus } from '../../host/reference/discs.js';
import {
  precisionOf,
  requireCount,
  showReals,
  type CaseFields,
  type CaseOutcome,
} from './case-fields.js';

/** Expected values keep these many bits more than the precision. */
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

/** Infinities and NaNs must be the same. */
export function isInDisc(found: Complex, centre: Complex, logRadius: number): boolean {
  if (partsOfAll([found, centre]).every(isNumber)) return logDistance(found, centre) <= logRadius;
  const kinds = (value: Complex) =>
    partsOfAll([value]).map((part) => isNumber(part) || String(part));
  return String(kinds(found)) === String(kinds(centre));
}

export async function runComplexCase(
  op: ComplexOp,
  driver: Driver,
  fields: CaseFields,
): Promise<CaseOutcome> {
  requireCount('arguments', fields.args, 2 * COMPLEX_FUNCTIONS[op].arity);
  const precision = precisionOf(op, fields);
  const args = readValues(fields.args, precision);
  const [expected] = readExpected(fields, 1, precision) ?? [];
  const { value, cycles } = await complexTask(op, args, { precision }).onDevice(driver);

  const truth = complexReference(op, args, precision);
  const show = (each: Complex): string => showReals(partsOfAll([each]), precision);
  // The sign of a root's imaginary part tells the side of the cut, even if that part is zero.
  const onSide = ({ im }: Complex): boolean =>
    op !== 'csqrt' || im.kind === 'nan' || im.negative === value.im.negative;
  const differs = (source: string, wanted?: Complex): string | undefined =>
    !wanted || (isInDisc(value, wanted, logModulus(truth) + 1 - precision) && onSide(wanted))
      ? undefined
      : `it gave ${show(value)} but ${source} ${show(wanted)}, give or take 2^${1 - precision} of the modulus`;
  return {
    result: partsOfAll([value]).map(String),
    cycles,
    error: differs('the reference gives', truth) ?? differs('the case expects', expected),
  };
}
