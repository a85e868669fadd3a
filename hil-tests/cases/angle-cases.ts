import { referenceHypot } from '../../firmware-rtl/reference/angles.js';
import { logModulus } from '../../firmware-rtl/reference/balls.js';
import type { Connection } from '../../host/connection/connection.js';
import { floatOperand } from '../../host/numbers/comparable.js';
import type { Complex } from '../../host/numbers/complex.js';
import { Float, scaledFloat } from '../../host/numbers/float.js';
import { ANGLE_FUNCTIONS, angleOp, type AngleOpName } from '../../host/ops/angles/ops.js';
import { REFERENCE_GUARD_BITS } from '../../host/ops/op.js';
import {
  disagreement,
  precisionOf,
  requireCount,
  type CaseFields,
  type CaseOutcome,
} from './case-fields.js';
import { isInBall, showReals } from './reals.js';

/** How far a result may be from the truth. Lengths and turned vectors are judged by the length. */
export function toleranceOf(op: AngleOpName, [x, y]: readonly Float[], precision: number): Float {
  const { mantissa, exponent } =
    x && y && op !== 'atan2'
      ? referenceHypot(x, y, precision + REFERENCE_GUARD_BITS)
      : { mantissa: op === 'atan2' ? 2n : 1n, exponent: 0 };
  return scaledFloat(mantissa, exponent + 1 - precision);
}

export function isWithin(found: Float, wanted: Float, tolerance: Float): boolean {
  const real = (re: Float): Complex => ({ re, im: Float.from(0) });
  return isInBall(real(found), real(wanted), logModulus(real(tolerance)));
}

/** What is wrong with the results, if one is too far from the reference or from what the case expects. */
export function angleFault(
  op: AngleOpName,
  args: readonly Float[],
  precision: number,
  results: readonly Float[],
  expected?: readonly Float[],
): string | undefined {
  const tolerance = toleranceOf(op, args, precision);
  // On the x axis, C99 gives a zero angle the sign of y, which no tolerance can tell.
  const [y, x] = args;
  const isOnAxis = op === 'atan2' && (y?.kind === 'zero' || x?.kind === 'infinite');
  const agrees = (wanted: Float, index: number): boolean => {
    const found = results[index];
    return (
      found !== undefined &&
      isWithin(found, wanted, tolerance) &&
      (!isOnAxis || found.negative === wanted.negative)
    );
  };
  const reference = ANGLE_FUNCTIONS[op]
    .reference(args, precision + REFERENCE_GUARD_BITS)
    .map((parts) => new Float(parts));
  const show = (values: readonly Float[]): string => showReals(values, precision);
  return disagreement(
    results,
    { reference, expected },
    (all) => all.every(agrees),
    show,
    tolerance.toDecimal(2),
  );
}

export async function runAngleCase(
  op: AngleOpName,
  connection: Connection,
  fields: CaseFields,
): Promise<CaseOutcome> {
  requireCount('arguments', fields.args, ANGLE_FUNCTIONS[op].arity);
  const precision = precisionOf(op, fields);
  const args = fields.args.map((text) => floatOperand(text, precision));
  const { value, cycles } = await angleOp(op, args, { precision }).onDevice(connection);
  if (fields.expect && fields.expect.length !== 1)
    requireCount('expected values', fields.expect, value.length);
  const expected = fields.expect?.map((text) =>
    floatOperand(text, precision + REFERENCE_GUARD_BITS),
  );
  const error = angleFault(op, args, precision, value, expected);
  return { result: value.map(String), cycles, error };
}
