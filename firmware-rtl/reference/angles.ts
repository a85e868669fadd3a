// Angles and lengths to any accuracy, by power series. Fixed-point values are scaled by 2^bits.
import type { FloatParts } from '../../protocol/float-parts.js';
import { special } from './floats.js';
import { lengthOf, referenceIsqrt } from './integers.js';

const GUARD = 32;

/** Pi, by Newton's series for arcsin(1/2) = pi/6. */
export function fixedPi(bits: number): bigint {
  let sum = 0n;
  for (let term = 3n << BigInt(bits + GUARD), odd = 1n; term > 0n; odd += 2n) {
    sum += term / odd;
    term = (term * odd) / (4n * (odd + 1n));
  }
  return sum >> BigInt(GUARD);
}

/** Rotates (x, y) anticlockwise by any angle. The result is in the units of x and y. */
export function fixedRotate(x: bigint, y: bigint, angle: bigint, bits: number): [bigint, bigint] {
  const point = Math.max(bits, lengthOf(x), lengthOf(y)) + GUARD;
  const spare = Math.max(0, lengthOf(angle) - bits);
  const wide = angle << BigInt(point + spare - bits);
  const reduced = (spare > 2 ? wide % (2n * fixedPi(point + spare)) : wide) >> BigInt(spare);
  const one = 1n << BigInt(point);
  let [re, im, sumRe, sumIm] = [x << BigInt(GUARD), y << BigInt(GUARD), 0n, 0n];
  for (let order = 1n; re !== 0n || im !== 0n; order++) {
    [sumRe, sumIm] = [sumRe + re, sumIm + im];
    [re, im] = [(-im * reduced) / (one * order), (re * reduced) / (one * order)];
  }
  const half = 1n << BigInt(GUARD - 1);
  return [(sumRe + half) >> BigInt(GUARD), (sumIm + half) >> BigInt(GUARD)];
}

/** The angle of (x, y), which is not the origin. Each round triples the bits of a double's guess. */
export function fixedAngle(x: bigint, y: bigint, bits: number): bigint {
  const point = bits + 2 * GUARD;
  const length = Math.max(lengthOf(x), lengthOf(y));
  const within = (value: bigint, bitCount: number): bigint => value << BigInt(bitCount - length);
  const guess = Math.atan2(Number(within(y, 60)), Number(within(x, 60)));
  let angle = BigInt(Math.round(guess * 2 ** 50)) << BigInt(point - 50);
  for (let right = 45; right < point; right *= 3) {
    const [along, across] = fixedRotate(within(x, point), within(y, point), -angle, point);
    angle += (across << BigInt(point)) / along;
  }
  return (angle + (1n << BigInt(2 * GUARD - 1))) >> BigInt(2 * GUARD);
}

const NAN = special('nan');
const isNumber = ({ kind }: FloatParts): boolean => kind === 'finite' || kind === 'zero';

function scaled({ negative, mantissa, exponent }: FloatParts, bits: number): bigint {
  return (negative ? -1n : 1n) * (mantissa << BigInt(mantissa === 0n ? 0 : exponent + bits));
}

function partsOf(value: bigint, bits: number, negative = value < 0n): FloatParts {
  return { kind: 'finite', negative, mantissa: value < 0n ? -value : value, exponent: -bits };
}

/** The scale at which the larger of two finite values has that many bits. */
function scaleFor(values: readonly FloatParts[], bits: number): number {
  const exponents = values.flatMap((each) =>
    each.kind === 'finite' ? each.exponent + lengthOf(each.mantissa) : [],
  );
  return exponents.length > 0 ? bits - Math.max(...exponents) : 0;
}

// Each result below is within a few units of 2^-bits: of itself, or of the vector's length.

export function referenceRotate(
  x: FloatParts,
  y: FloatParts,
  angle: FloatParts,
  bits: number,
): FloatParts[] {
  if (![x, y, angle].every(isNumber)) return [NAN, NAN];
  const scale = scaleFor([x, y], bits);
  const rotated = fixedRotate(scaled(x, scale), scaled(y, scale), scaled(angle, bits), bits);
  return rotated.map((value) => partsOf(value, scale));
}

export function referenceSincos(angle: FloatParts, bits: number): FloatParts[] {
  const [cos = NAN, sin = NAN] = referenceRotate(partsOf(1n, 0), special('zero'), angle, bits);
  return [
    sin.kind === 'finite' && sin.mantissa === 0n ? special('zero', angle.negative) : sin,
    cos,
  ];
}

export function referenceHypot(x: FloatParts, y: FloatParts, bits: number): FloatParts {
  if (x.kind === 'infinite' || y.kind === 'infinite') return special('infinite');
  if (!isNumber(x) || !isNumber(y)) return NAN;
  const scale = scaleFor([x, y], bits);
  return partsOf(referenceIsqrt(scaled(x, scale) ** 2n + scaled(y, scale) ** 2n), scale);
}

export function referenceAtan2(y: FloatParts, x: FloatParts, bits: number): FloatParts {
  if (x.kind === 'nan' || y.kind === 'nan') return NAN;
  const endless = !isNumber(x) || !isNumber(y);
  const scale = scaleFor([x, y], bits);
  const [along = 0n, across = 0n] = [x, y].map((value) =>
    endless ? BigInt(!isNumber(value)) : scaled({ ...value, negative: false }, scale),
  );
  const acute = across === 0n ? 0n : fixedAngle(along, across, bits);
  return partsOf(x.negative ? fixedPi(bits) - acute : acute, bits, y.negative);
}
