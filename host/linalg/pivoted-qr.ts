import { columnsOf } from './matrix.js';
import type { MemoryLease, Words } from './memory-lease.js';
import { rotateRows, type RowRotation } from './row-rotations.js';

interface PivotedQr {
  /** R, with its columns in their original order. */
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
    for (const entries of [order, ...words]) swap(entries, step, place);

    const [, ...zeroed] = below;
    const givens = zeroed.map((_, row) => ({ first: step, second: step + 1 + row, from: step }));
    await rotateRows(lease, words, givens, `pivot ${step + 1}`);
    for (const row of zeroed) row[step] = 0n;
    rotations.push(givens);
  }
  return {
    r: words.slice(0, rotations.length).map((row) => placeOf.map((place) => row[place] ?? 0n)),
    pivots: order.slice(0, rotations.length),
    rotations: rotations.flat(),
  };
}

function swap(entries: unknown[], first: number, second: number): void {
  [entries[first], entries[second]] = [entries[second], entries[first]];
}

export const indexOfMax = (values: readonly number[]): number =>
  values.reduce((best, value, place) => (value > (values[best] ?? 0) ? place : best), 0);
