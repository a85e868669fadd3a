// Decimal text as binary operands that keep its exact order, so that the device can compare it.
import { bitLength } from '../../protocol/bits.js';
import { readFloatText } from './float-text.js';
import { Float, exponentOf, type FloatLike } from './float.js';

export const isDecimalText = (value: unknown): value is string =>
  typeof value === 'string' && !/0x/i.test(value);

/** Whether some float, however long, equals this decimal text. */
export function hasBinaryForm(text: string): boolean {
  const written = readFloatText(text);
  if (written.kind !== 'finite' || written.exponent >= 0 || written.mantissa === 0n) return true;
  const fives = -written.exponent;
  return fives < bitLength(written.mantissa) && written.mantissa % 5n ** BigInt(fives) === 0n;
}

/**
 * A float that compares with every float of this precision as the value does. Decimal text that
 * falls between two such floats is rounded to odd: it becomes their midpoint.
 */
export function comparable(value: FloatLike, precision: number): Float {
  if (!isDecimalText(value)) return Float.from(value);
  const inner = Float.from(value, { precision, rounding: 'zero' });
  const outer = Float.from(value, { precision, rounding: 'away' });
  if (inner.mantissa === outer.mantissa && inner.exponent === outer.exponent) return inner;
  const exponent = exponentOf(inner) - precision - 1;
  const mantissa = (inner.mantissa << BigInt(inner.exponent - exponent)) | 1n;
  return new Float({ kind: 'finite', negative: inner.negative, mantissa, exponent });
}

/** Two floats that are in the same order as the two values. */
export function comparablePair(x: FloatLike, y: FloatLike): [Float, Float] {
  // Unequal decimals differ by at least one part in the larger significand, so 3 more bits part them.
  const precision = Math.max(significandBits(x), significandBits(y)) + 3;
  return [comparable(x, precision), comparable(y, precision)];
}

function significandBits(value: FloatLike): number {
  if (!isDecimalText(value)) return bitLength(Float.from(value).mantissa);
  const written = readFloatText(value);
  return written.kind === 'finite' ? bitLength(written.mantissa) : 0;
}

/** An operand keeps all its bits. Only decimal text cannot, and is rounded to the operation's precision. */
export function floatOperand(operand: FloatLike, precision: number): Float {
  return Float.from(operand, isDecimalText(operand) ? { precision } : undefined);
}
