import { joined } from '../../../firmware-rtl/units/lib/cordic/codec.js';
import { scaledPi } from '../../../firmware-rtl/units/lib/cordic/constants.js';
import { magnitude, roundedShift } from '../../../protocol/bits.js';
import { LonghandError } from '../../../protocol/errors.js';
import { isNumber, type FloatParts } from '../../../protocol/float-parts.js';
import type { CallOptions, Measured } from '../../connection/job.js';
import { Float, exponentOf } from '../../numbers/float.js';
import type { Rotator } from './rotator.js';

/** Reducing an angle takes pi to as many more bits as the angle has above its point. */
const MAX_ANGLE_BITS = 16_384;
/** Angles and turned vectors lose this many last bits, which hold only noise. So cos(1e-30) is 1. */
const NOISY_BITS = 3;

const NAN = Float.from(NaN);
const free = (...value: FloatParts[]): Measured<FloatParts[]> => ({ value, cycles: 0, waited: 0 });

/** The value's size times 2^scale, to the nearest integer. */
const sizeAt = ({ mantissa, exponent }: Float, scale: number): bigint =>
  mantissa === 0n ? 0n : roundedShift(mantissa, -exponent - scale);
const valueAt = (value: Float, scale: number): bigint =>
  (value.negative ? -1n : 1n) * sizeAt(value, scale);

function partsOf(word: bigint, scale: number, negative = word < 0n): FloatParts {
  return { kind: 'finite', negative, mantissa: magnitude(word), exponent: -scale };
}

const denoised = (word: bigint): bigint => roundedShift(word, NOISY_BITS) << BigInt(NOISY_BITS);

export function checkAngle(angle: Float): void {
  if (exponentOf(angle) <= MAX_ANGLE_BITS) return;
  throw new LonghandError('OPERAND_TOO_LONG', `an angle must be below 2^${MAX_ANGLE_BITS} in size`);
}

/** The angle less the nearest multiple of pi, and whether that multiple is odd. */
function reduced(angle: Float, bits: number): { word: bigint; flips: boolean } {
  const spare = Math.max(0, exponentOf(angle)) + 8;
  const pi = scaledPi(bits + spare);
  const size = sizeAt(angle, bits + spare);
  const halfTurns = (2n * size + pi) / (2n * pi);
  const word = roundedShift(size - halfTurns * pi, spare);
  return { word: angle.negative ? -word : word, flips: halfTurns % 2n === 1n };
}

/** The device turns the vector. The host only scales it, and takes half turns off the angle. */
export async function rotateOn(
  rotator: Rotator,
  [x = NAN, y = NAN, angle = NAN]: readonly Float[],
  options?: CallOptions,
): Promise<Measured<FloatParts[]>> {
  if (![x, y, angle].every(isNumber)) return free(NAN, NAN);
  if (angle.kind === 'zero' || (x.kind === 'zero' && y.kind === 'zero')) return free(x, y);
  const { code } = rotator;
  // A power of two may fill the word, which gives a sine and a cosine its every bit.
  const top = Math.max(...[x, y].map((part) => exponentOf(part) - Number(part.mantissa === 1n)));
  const scale = code.fractionBits - top;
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

/** The length and the angle of (|x|, |y|), which is not the origin, and the scale of that length. */
async function vector(rotator: Rotator, x: Float, y: Float, options?: CallOptions) {
  const scale = rotator.code.fractionBits - Math.max(exponentOf(x), exponentOf(y));
  const commands = [
    rotator.vectorise(sizeAt(x, scale), sizeAt(y, scale)),
    rotator.code.store({ at: 0, count: 1 }),
  ];
  const {
    value: [angle = 0n, length = 0n],
    ...cost
  } = await rotator.run([joined(commands)], options);
  return { angle, length, scale, cost };
}

export async function hypotOn(
  rotator: Rotator,
  [x = NAN, y = NAN]: readonly Float[],
  options?: CallOptions,
): Promise<Measured<FloatParts[]>> {
  if (x.kind === 'infinite' || y.kind === 'infinite') return free(Float.from(Infinity));
  if (!isNumber(x) || !isNumber(y)) return free(NAN);
  if (x.kind === 'zero' && y.kind === 'zero') return free(Float.from(0));
  const { length, scale, cost } = await vector(rotator, x, y, options);
  return { ...cost, value: [partsOf(length, scale)] };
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
  const { angle, cost } = await vector(rotator, along, across, options);
  return { ...cost, value: [placed(angle < 0n ? 0n : denoised(angle))] };
}
