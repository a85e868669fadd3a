import { joined } from '../../../firmware-rtl/units/lib/cordic/codec.js';
import { scaledPi } from '../../../firmware-rtl/units/lib/cordic/constants.js';
import { magnitude, roundedShift } from '../../../protocol/bits.js';
import { LonghandError } from '../../../protocol/errors.js';
import { isNumber, type FloatParts } from '../../../protocol/float-parts.js';
import type { CallOptions } from '../../connection/abort.js';
import type { Measured } from '../../connection/job.js';
import { exponentOf, Float } from '../../numbers/float.js';
import type { Rotator } from './rotator.js';

/** Range reduction needs pi to as many extra bits as the angle has integer bits. */
const MAX_ANGLE_BITS = 16_384;
/** Angles and rotated vectors lose this many last bits, which are noise. So cos(1e-30) is 1. */
const NOISY_BITS = 3;

const NAN = Float.from(NaN);
const free = (...value: FloatParts[]): Measured<FloatParts[]> => ({ value, cycles: 0 });

/** |value| * 2^scale, to the nearest integer. */
const magnitudeAt = ({ mantissa, exponent }: Float, scale: number): bigint =>
  mantissa === 0n ? 0n : roundedShift(mantissa, -exponent - scale);
const valueAt = (value: Float, scale: number): bigint =>
  (value.negative ? -1n : 1n) * magnitudeAt(value, scale);

function partsOf(word: bigint, scale: number, negative = word < 0n): FloatParts {
  return { kind: 'finite', negative, mantissa: magnitude(word), exponent: -scale };
}

const denoised = (word: bigint): bigint => roundedShift(word, NOISY_BITS) << BigInt(NOISY_BITS);

export function checkAngle(angle: Float): void {
  if (exponentOf(angle) <= MAX_ANGLE_BITS) return;
  throw new LonghandError('OPERAND_TOO_LONG', `an angle must be below 2^${MAX_ANGLE_BITS} in size`);
}

/** Range reduction: the angle less the nearest multiple of pi, and whether that multiple is odd. */
function reduced(angle: Float, bits: number): { word: bigint; flips: boolean } {
  const spare = Math.max(0, exponentOf(angle)) + 8;
  const pi = scaledPi(bits + spare);
  const absolute = magnitudeAt(angle, bits + spare);
  const halfTurns = (2n * absolute + pi) / (2n * pi);
  const word = roundedShift(absolute - halfTurns * pi, spare);
  return { word: angle.negative ? -word : word, flips: halfTurns % 2n === 1n };
}

/** Rotation mode. The host only scales the vector, and takes multiples of pi off the angle. */
export async function rotateOn(
  rotator: Rotator,
  [x = NAN, y = NAN, angle = NAN]: readonly Float[],
  options?: CallOptions,
): Promise<Measured<FloatParts[]>> {
  if (![x, y, angle].every(isNumber)) return free(NAN, NAN);
  if (angle.kind === 'zero' || (x.kind === 'zero' && y.kind === 'zero')) return free(x, y);
  const { code } = rotator;
  // A power of two may fill the word, which gives a sine and a cosine its every bit.
  const exponents = [x, y].map((part) => exponentOf(part) - Number(part.mantissa === 1n));
  const scale = code.fractionBits - Math.max(...exponents);
  const { word, flips } = reduced(angle, code.fractionBits);
  const pair = [x, y].map((part) => (flips ? -1n : 1n) * valueAt(part, scale));
  const commands = [
    code.load(0, pair),
    code.turn({ at: 0, count: 1 }, 1, -word),
    code.store({ at: 0, count: 2 }),
  ];
  const run = await rotator.run([joined(commands)], options);
  return { ...run, value: run.value.map((part) => partsOf(denoised(part), scale)) };
}

export async function sincosOn(
  rotator: Rotator,
  [angle = NAN]: readonly Float[],
  options?: CallOptions,
): Promise<Measured<FloatParts[]>> {
  const run = await rotateOn(rotator, [Float.from(1), Float.from(0), angle], options);
  const [cos = NAN, sin = NAN] = run.value;
  // Below 1, an angle has its sine's sign, even if the sine is too small to show.
  return {
    ...run,
    value: [exponentOf(angle) <= 0 ? { ...sin, negative: angle.negative } : sin, cos],
  };
}

/** Vectoring mode: the length and angle of a nonzero (|x|, |y|), and the scale of that length. */
async function vectoring(rotator: Rotator, x: Float, y: Float, options?: CallOptions) {
  const scale = rotator.code.fractionBits - Math.max(exponentOf(x), exponentOf(y));
  const commands = [
    rotator.vectorise(magnitudeAt(x, scale), magnitudeAt(y, scale)),
    rotator.code.store({ at: 0, count: 1 }),
  ];
  const { value, cycles } = await rotator.run([joined(commands)], options);
  const [angle = 0n, length = 0n] = value;
  return { angle, length, scale, cycles };
}

export async function hypotOn(
  rotator: Rotator,
  [x = NAN, y = NAN]: readonly Float[],
  options?: CallOptions,
): Promise<Measured<FloatParts[]>> {
  if (x.kind === 'infinite' || y.kind === 'infinite') return free(Float.from(Infinity));
  if (!isNumber(x) || !isNumber(y)) return free(NAN);
  if (x.kind === 'zero' && y.kind === 'zero') return free(Float.from(0));
  const { length, scale, cycles } = await vectoring(rotator, x, y, options);
  return { value: [partsOf(length, scale)], cycles };
}

export async function atan2On(
  rotator: Rotator,
  [y = NAN, x = NAN]: readonly Float[],
  options?: CallOptions,
): Promise<Measured<FloatParts[]>> {
  if (x.kind === 'nan' || y.kind === 'nan') return free(NAN);
  const bits = rotator.code.fractionBits;
  const placed = (acute: bigint): FloatParts =>
    partsOf(x.negative ? scaledPi(bits) - acute : acute, bits, y.negative);
  // Beside an infinity, only which parts are infinite matters.
  const [along = x, across = y] = [x, y].every(isNumber)
    ? [x, y]
    : [x, y].map((part) => Float.from(Number(!isNumber(part))));
  if (across.kind === 'zero') return free(placed(0n));
  const { angle, cycles } = await vectoring(rotator, along, across, options);
  return { value: [placed(angle < 0n ? 0n : denoised(angle))], cycles };
}
