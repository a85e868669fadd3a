// Fixed-point complex values as pairs of integers.
import { inGroups } from '../../protocol/groups.js';
import { referenceIsqrt } from './integers.js';

export type Gaussian = readonly [bigint, bigint];

/** Fraction bits that a model keeps beyond those that it gives. */
export const SPARE = 32n;

export const times = ([a, b]: Gaussian, [c, d]: Gaussian): Gaussian => [
  a * c - b * d,
  a * d + b * c,
];
export const total = (...terms: Gaussian[]): Gaussian =>
  terms.reduce(([a, b], [c, d]) => [a + c, b + d], [0n, 0n]);
export const up = ([a, b]: Gaussian, bits: bigint): Gaussian => [a << bits, b << bits];
export const conjugate = ([a, b]: Gaussian): Gaussian => [a, -b];
export const nearest = (value: bigint, bits: bigint): bigint => ((value >> (bits - 1n)) + 1n) >> 1n;
export const pairsOf = (args: readonly bigint[], parts = 2): Gaussian[] =>
  inGroups(args, parts).map(([re = 0n, im = 0n]) => [re, im]);

/** The principal square root, with each part rounded down. */
export function rootOf([re, im]: Gaussian): Gaussian {
  const modulus = referenceIsqrt((re * re + im * im) << (2n * SPARE));
  const part = (sign: bigint): bigint =>
    referenceIsqrt((modulus + sign * (re << SPARE)) << (SPARE - 1n)) >> SPARE;
  return [part(1n), (im < 0n ? -1n : 1n) * part(-1n)];
}
