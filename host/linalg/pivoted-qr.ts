import { columnsOf } from './matrix.js';
import type { MemoryLease, Words } from './memory-lease.js';
import { rotateRows, type RowRotation } from './row-rotations.js';

export interface PivotedQr {
  /** R, with its columns in their first order. */
  readonly r: Words;
  readonly pivots: number[];
  readonly rotations: RowRotation[];
}

/**
 * QR with column pivoting. `choose` is given the norm of each column's part outside the span of the
 * pivots so far, and names the next pivot, or none to stop.
 */
export async function pivotedQr(
  lease: MemoryLease,
  matrix: Words,
  choose: (remainders: number[], step: number) => number | undefined,
): Promise<PivotedQr> {
  const words = matrix.map((row) => [...row]);
  const order = Array.from({ length: columnsOf(words) }, (_, column) => column);
  const placeOf = [...order];
  const rotations: RowRotation[][] = [];
  const unit = 2 ** -lease.rotator.code.fractionBits;

  for (let step = 0; step < Math.min(words.length, order.length); step++) {
    const below = words.slice(step);
    const remainders = placeOf.map((place) =>
      Math.sqrt(below.reduce((sum, row) => sum + (Number(row[place]) * unit) ** 2, 0)),
    );
    const pivot = choose(remainders, step);
    if (pivot === undefined) break;
    const place = placeOf[pivot] ?? step;
    swap(placeOf, pivot, order[step] ?? step);
    for (const line of [order, ...words]) swap(line, step, place);

    const [, ...zeroed] = below;
    const turns = zeroed.map((_, index) => ({ first: step, second: step + 1 + index, from: step }));
    await rotateRows(lease, words, turns, `pivot ${step + 1}`);
    for (const row of zeroed) row[step] = 0n;
    rotations.push(turns);
  }
  return {
    r: words.slice(0, rotations.length).map((row) => placeOf.map((place) => row[place] ?? 0n)),
    pivots: order.slice(0, rotations.length),
    rotations: rotations.flat(),
  };
}

function swap(line: unknown[], first: number, second: number): void {
  [line[first], line[second]] = [line[second], line[first]];
}

export const placeOfMax = (values: readonly number[]): number =>
  values.reduce((best, value, place) => (value > (values[best] ?? 0) ? place : best), 0);
