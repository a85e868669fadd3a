// Reads the reals of a case, and compares them. Every bound on reals is a ball round the true value.
import { logDistance } from '../../firmware-rtl/reference/balls.js';
import { floatOperand } from '../../host/numbers/comparable.js';
import { mapParts, type Complex } from '../../host/numbers/complex.js';
import { Float } from '../../host/numbers/float.js';
import { REFERENCE_GUARD_BITS } from '../../host/ops/op.js';
import { isNumber } from '../../protocol/float-parts.js';
import { inGroups } from '../../protocol/groups.js';
import { abridge } from '../../protocol/integer-text.js';
import { requireCount, type CaseFields } from './case-fields.js';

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
  return expect && readValues(expect, precision + REFERENCE_GUARD_BITS, parts);
}

/** Infinities and NaNs must be the same, and a number beside one must still be near. */
export function isInBall(found: Complex, centre: Complex, logRadius: number): boolean {
  const kinds = (value: Complex): string =>
    String(partsOfAll([value]).map((part) => isNumber(part) || String(part)));
  return (
    kinds(found) === kinds(centre) && logDistance(numbersOf(found), numbersOf(centre)) <= logRadius
  );
}

export const numbersOf = (value: Complex): Complex =>
  mapParts(value, (part) => (isNumber(part) ? part : Float.from(0)));

export function showReals(values: readonly Float[], precision: number): string {
  return values
    .map((each) => abridge(String(Float.from(each, { precision: precision + 8 }))))
    .join(', ');
}
