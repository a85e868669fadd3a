// What a CORDIC unit must give for a pair of integers, in units of a word's last bit.
import { bitLength, magnitude, roundedShift } from '../../../../protocol/bits.js';
import { Random } from '../../../../protocol/random.js';
import { EXTRA_ITERATIONS } from '../../../../protocol/rotations.js';
import type { UnitInfo } from '../../../../protocol/unit-info.js';
import { fixedAngle, fixedPi, fixedRotate } from '../../../reference/angles.js';
import { lastHeadIndex } from '../../lib/cordic/schedule.js';

/** A result's error in ulps: two for the angle left, times the length; the gain; and rounding. */
export const CORDIC_ERROR_BOUND = 5n;

/** Fraction bits that the model's angles have beyond a word's. */
const FINE_BITS = 16;

const rightAngleOf = (bits: number): bigint =>
  roundedShift(fixedPi(bits + FINE_BITS), FINE_BITS + 1);

export type Pair = readonly [bigint, bigint];

/** Angles that the first steps make up all but exactly, so that the next sign is hardest to guess. */
function boundaryAngles(bits: number): bigint[] {
  const random = new Random('cordic boundaries');
  const steps = Array.from({ length: lastHeadIndex(bits) + 2 }, (_, index) =>
    fixedAngle(1n << BigInt(index), 1n, bits),
  );
  return Array.from({ length: 24 }, () => {
    const count = 1 + random.below(steps.length);
    const sum = steps
      .slice(0, count)
      .reduce((total, step) => total + (random.below(2) ? step : -step), 0n);
    const offset = random.integer(random.below(Math.max(1, bits - count - 2)));
    return sum + (random.below(2) ? offset : -offset);
  }).filter((angle) => magnitude(angle) <= rightAngleOf(bits));
}

export function rotatorModel({ parameters: { width = 0, exponentBits, normalises } }: UnitInfo) {
  const fractionBits = width + EXTRA_ITERATIONS;
  const one = 1n << BigInt(fractionBits);
  const rightAngle = rightAngleOf(fractionBits);
  /** The exponent of the last bit of a value, as the floating-point variants hold it. */
  const exponentOf = (value: bigint): number =>
    value === 0n ? -1000 : bitLength(magnitude(value)) - fractionBits;
  /** The exponent of the last bit of a pair's results. */
  const scaleOf = (pair: Pair): bigint =>
    BigInt(exponentBits ? Math.max(...pair.map(exponentOf)) : 0);
  const aligned = (pair: Pair): Pair => [pair[0] >> scaleOf(pair), pair[1] >> scaleOf(pair)];
  /** The principal angle, to FINE_BITS more bits. */
  const angleOf = (pair: Pair): bigint => {
    const [x, y] = aligned(pair);
    if (y === 0n) return 0n;
    return x < 0n
      ? fixedAngle(-x, -y, fractionBits + FINE_BITS)
      : fixedAngle(x, y, fractionBits + FINE_BITS);
  };
  const turned = (pairs: readonly Pair[], fineAngle: bigint): bigint[] =>
    pairs.flatMap((pair) => fixedRotate(...aligned(pair), -fineAngle, fractionBits + FINE_BITS));
  /** A unit that does not normalise finds a short vector's angle only as well as its length allows. */
  const angleBound = ([x, y]: Pair): bigint => {
    const length = magnitude(x) + magnitude(y);
    // The origin has no angle, and this bound lets any word pass for it.
    return normalises && length > 0n
      ? CORDIC_ERROR_BOUND
      : (CORDIC_ERROR_BOUND * 2n * one) / (length || 1n);
  };
  const edges = [0n, 1n, -1n, one, -one, one - 1n, one / 2n, -one / 2n];
  const vectors = [
    ...edges.flatMap((x) => edges.slice(0, 5).map((y) => [x, y])),
    ...boundaryAngles(fractionBits).map((angle) =>
      fixedRotate((3n * one) / 4n, 0n, angle, fractionBits),
    ),
  ];

  return {
    one,
    rightAngle,
    exponentOf,
    scaleOf,
    angleBound,
    /** Vectoring mode: the angle of the pair, and then the pair turned by it. */
    vector: (pair: Pair) => [angleOf(pair) >> BigInt(FINE_BITS), ...turned([pair], angleOf(pair))],
    /** Rotation mode: the pairs turned clockwise by the angle. */
    turn: (pairs: readonly Pair[], angle: bigint) => turned(pairs, angle << BigInt(FINE_BITS)),
    /** The pairs turned by the angle of the first. */
    givens: (pairs: readonly Pair[]) => turned(pairs, angleOf(pairs[0] as Pair)),
    vectorCorners: () => vectors,
    turnCorners: () =>
      [0n, 1n, -1n, rightAngle, -rightAngle, ...boundaryAngles(fractionBits)].map((angle, index) =>
        index % 2 ? [one, 0n, angle] : [-one, -one, angle],
      ),
  };
}
