// Fixed-point complex values as Gaussian integers.
import { inGroups } from '../../protocol/groups.js';
import { referenceIsqrt } from './integers.js';

export type Gaussian = readonly [re: bigint, im: bigint];

/** Fraction bits that a model keeps beyond those of its results. */
export const GUARD_BITS = 32n;

export const product = ([a, b]: Gaussian, [c, d]: Gaussian): Gaussian => [
  a * c - b * d,
  a * d + b * c,
];
export const sumOf = (...terms: Gaussian[]): Gaussian =>
  terms.reduce(([a, b], [c, d]) => [a + c, b + d], [0n, 0n]);
export const shiftLeft = ([a, b]: Gaussian, bits: bigint): Gaussian => [a << bits, b << bits];
export const conjugate = ([a, b]: Gaussian): Gaussian => [a, -b];

/** value / 2^bits, to the nearest integer. */
export const roundOff = (value: bigint, bits: bigint): bigint =>
  ((value >> (bits - 1n)) + 1n) >> 1n;

/** Reads a list as re, im, re, im and so on; or as real values, if each has one part. */
export const gaussiansOf = (args: readonly bigint[], parts = 2): Gaussian[] =>
  inGroups(args, parts).map(([re = 0n, im = 0n]) => [re, im]);

/** The principal square root, with each part rounded down. */
export function rootOf([re, im]: Gaussian): Gaussian {
  const modulus = referenceIsqrt((re * re + im * im) << (2n * GUARD_BITS));
  const part = (sign: bigint): bigint =>
    referenceIsqrt((modulus + sign * (re << GUARD_BITS)) << (GUARD_BITS - 1n)) >> GUARD_BITS;
  return [part(1n), (im < 0n ? -1n : 1n) * part(-1n)];
}
