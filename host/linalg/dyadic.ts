import { bitLength, magnitude } from '../../protocol/bits.js';
import { Float, scaledFloat } from '../numbers/float.js';

/** mantissa * 2^exponent. Sums and products are exact, so they neither cancel nor overflow. */
export type Dyadic = readonly [mantissa: bigint, exponent: number];
export type Vector = readonly Dyadic[];
export type ExactMatrix = readonly Vector[];

export const ZERO: Dyadic = [0n, 0];

export function dyadicOf(value: number): Dyadic {
  const { negative, mantissa, exponent } = Float.from(value);
  return [negative ? -mantissa : mantissa, exponent];
}

export const nearestDouble = ([mantissa, exponent]: Dyadic): number =>
  scaledFloat(mantissa, exponent).toNumber() + 0;

export const shifted = ([mantissa, exponent]: Dyadic, power: number): Dyadic => [
  mantissa,
  exponent + power,
];

/** log2 of the magnitude; minus infinity for zero. */
export function log2Of([mantissa, exponent]: Dyadic): number {
  const absolute = Math.abs(Number(mantissa));
  return exponent + (absolute < Infinity ? Math.log2(absolute) : bitLength(magnitude(mantissa)));
}

export const maxOf = (values: readonly number[]): number =>
  values.reduce((max, value) => Math.max(max, value), -Infinity);

/** log2 of the Euclidean norm. */
export function log2Norm(vector: Vector): number {
  const logs = vector.map(log2Of);
  const peak = maxOf(logs);
  if (peak === -Infinity) return peak;
  return peak + Math.log2(logs.reduce((sum, log) => sum + 4 ** (log - peak), 0)) / 2;
}

function add(x: Dyadic, y: Dyadic): Dyadic {
  if (x[0] === 0n) return y;
  if (y[0] === 0n) return x;
  const [low, high] = x[1] < y[1] ? [x, y] : [y, x];
  return [low[0] + (high[0] << BigInt(high[1] - low[1])), low[1]];
}

export const subtract = (x: Dyadic, [mantissa, exponent]: Dyadic): Dyadic =>
  add(x, [-mantissa, exponent]);

/** x / y, cut to about `bits` bits. */
export function divide(x: Dyadic, y: Dyadic, bits: number): Dyadic {
  const shift = bits + bitLength(magnitude(y[0])) - bitLength(magnitude(x[0]));
  return [(x[0] << BigInt(shift)) / y[0], x[1] - y[1] - shift];
}

export function dot(x: Vector, y: Vector): Dyadic {
  return x.reduce((sum, [mantissa, exponent], index) => {
    const other = y[index] ?? ZERO;
    return add(sum, [mantissa * other[0], exponent + other[1]]);
  }, ZERO);
}

export const plus = (x: Vector, y: Vector): Vector =>
  x.map((entry, index) => add(entry, y[index] ?? ZERO));

export const minus = (x: Vector, y: Vector): Vector =>
  x.map((entry, index) => subtract(entry, y[index] ?? ZERO));

export const times = (matrix: ExactMatrix, vector: Vector): Vector =>
  matrix.map((row) => dot(row, vector));

export const transpose = (matrix: ExactMatrix): ExactMatrix =>
  (matrix[0] ?? []).map((_, column) => matrix.map((row) => row[column] ?? ZERO));

export const picked = <T>(entries: readonly T[], indices: readonly number[]): T[] =>
  indices.map((index) => entries[index] as T);
