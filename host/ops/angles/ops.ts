import {
  referenceAtan2,
  referenceHypot,
  referenceRotate,
  referenceSincos,
} from '../../../firmware-rtl/reference/angles.js';
import type { FloatParts } from '../../../protocol/float-parts.js';
import { floatOperand } from '../../numbers/comparable.js';
import { Float, type FloatLike } from '../../numbers/float.js';
import { checkRounding } from '../../numbers/rounding.js';
import { checkOptions } from '../../options.js';
import { REFERENCE_GUARD_BITS, type Op } from '../op.js';
import { atan2On, checkAngle, hypotOn, rotateOn, sincosOn } from './functions.js';
import { Rotator } from './rotator.js';

const NAN = Float.from(NaN);

/** Each function on the device, and its reference to within a few units of 2^-bits. */
export const ANGLE_FUNCTIONS = {
  sincos: {
    arity: 1,
    angle: 0,
    device: sincosOn,
    reference: ([angle = NAN], bits) => referenceSincos(angle, bits),
  },
  atan2: {
    arity: 2,
    device: atan2On,
    reference: ([y = NAN, x = NAN], bits) => [referenceAtan2(y, x, bits)],
  },
  hypot: {
    arity: 2,
    device: hypotOn,
    reference: ([x = NAN, y = NAN], bits) => [referenceHypot(x, y, bits)],
  },
  rotate: {
    arity: 3,
    angle: 2,
    device: rotateOn,
    reference: ([x = NAN, y = NAN, angle = NAN], bits) => referenceRotate(x, y, angle, bits),
  },
} satisfies Record<string, AngleFunction>;

interface AngleFunction {
  readonly arity: number;
  /** The index of the argument that is an angle, if one is. */
  readonly angle?: number;
  readonly device: typeof sincosOn;
  readonly reference: (args: readonly Float[], bits: number) => FloatParts[];
}

export type AngleOpName = keyof typeof ANGLE_FUNCTIONS;

export function angleOp(
  op: AngleOpName,
  operands: readonly FloatLike[],
  options: { readonly precision?: number } = {},
): Op<Float[]> {
  checkOptions(options);
  const { precision } = checkRounding({ precision: options.precision });
  const { angle = -1, device, reference }: AngleFunction = ANGLE_FUNCTIONS[op];
  const args = operands.map((operand) => floatOperand(operand, precision));
  checkAngle(args[angle] ?? NAN);
  const rounded = (results: FloatParts[]): Float[] =>
    results.map((result) => Float.from(new Float(result), { precision }));
  return {
    name: op,
    onDevice: async (connection, callOptions) => {
      const run = await device(new Rotator(connection, precision), args, callOptions);
      return { ...run, value: rounded(run.value) };
    },
    onHost: () => rounded(reference(args, precision + REFERENCE_GUARD_BITS)),
    // One short operation never repays a round trip.
    cost: () => ({ work: [], linkBits: 8 * precision }),
  };
}
