import fc from 'fast-check';
import { Random } from '../../../protocol/random.js';

/** Lengths of every scale, since faults hide at the short ones and at the limit. */
export const length = (most) =>
  fc.oneof(
    fc.integer({ min: 1, max: most }),
    fc.integer({ min: 1, max: Math.min(most, 100) }),
    fc.constant(most),
  );

const uniform = (most) =>
  fc.tuple(length(most), fc.nat()).map(([bits, seed]) => new Random(seed).integer(bits));

/** Long runs of ones and zeros, which drive carries and digit selection to their limits. */
const runs = (most) =>
  fc
    .tuple(length(most), fc.array(fc.nat(), { maxLength: 6 }))
    .map(([bits, edges]) =>
      edges.reduce(
        (value, edge) => value ^ ((1n << BigInt(edge % bits)) - 1n),
        (1n << BigInt(bits)) - 1n,
      ),
    );

const nearPowerOfTwo = (most) =>
  fc.tuple(length(most), fc.bigInt(-1n, 1n)).map(([bits, step]) => (1n << BigInt(bits - 1)) + step);

/** From 0 to 2^most - 1. */
export const natural = (most) =>
  fc
    .oneof(uniform(most), runs(most), nearPowerOfTwo(most))
    .map((value) => BigInt.asUintN(most, value));

export const positive = (most) => natural(most).map((value) => value || 1n);

export const signed = (sizes) =>
  fc.tuple(sizes, fc.boolean()).map(([value, negative]) => (negative ? -value : value));

/** A dividend and a divisor whose remainder is at or next to an end of its range. */
export const nearMultiple = (most) =>
  fc
    .tuple(natural(most >> 1), positive((most >> 1) - 1), fc.bigInt(-1n, 1n))
    .map(([quotient, divisor, step]) => [quotient * divisor + step, divisor]);

/** k^2 - 1, k^2 and k^2 + 1. */
export const nearSquare = (most) =>
  fc.tuple(positive(most >> 1), fc.bigInt(-1n, 1n)).map(([root, step]) => root * root + step);
