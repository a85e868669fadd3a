import { logModulus } from '../../firmware-rtl/reference/balls.js';
import { COMPLEX_REFERENCES } from '../../firmware-rtl/reference/complex-functions.js';
import type { Connection } from '../../host/connection/connection.js';
import { mapParts, type Complex } from '../../host/numbers/complex.js';
import { Float } from '../../host/numbers/float.js';
import { COMPLEX_FUNCTIONS, complexOp, type ComplexOpName } from '../../host/ops/complex/ops.js';
import { REFERENCE_GUARD_BITS } from '../../host/ops/op.js';
import {
  disagreement,
  precisionOf,
  requireCount,
  type CaseFields,
  type CaseOutcome,
} from './case-fields.js';
import { isInBall, numbersOf, partsOfAll, readExpected, readValues, showReals } from './reals.js';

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
    COMPLEX_REFERENCES[op](operands, precision + REFERENCE_GUARD_BITS),
    (part) => new Float(part),
  );
  const logRadius = logModulus(numbersOf(truth)) + 1 - precision;
  const show = (each: Complex): string => showReals(partsOfAll([each]), precision);
  // The signs of a root's parts tell its branch and the side of the cut, even if a part is zero.
  const hasSigns = ({ re, im }: Complex): boolean =>
    op !== 'csqrt' || (re.negative === value.re.negative && im.negative === value.im.negative);
  const agrees = (wanted: Complex): boolean =>
    isInBall(value, wanted, logRadius) && hasSigns(wanted);
  return disagreement(
    value,
    { reference: truth, expected },
    agrees,
    show,
    `2^${1 - precision} of the modulus`,
  );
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
