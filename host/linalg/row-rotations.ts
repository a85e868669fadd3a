import { SCRATCH_WORDS } from '../ops/angles/rotator.js';
import { columnsOf } from './matrix.js';
import type { Words, MemoryLease } from './memory-lease.js';

/** A clockwise Givens rotation of two rows. */
export interface RowRotation {
  readonly first: number;
  readonly second: number;
  /** Without an angle, vectoring mode finds the one that zeroes row `second` in column `from`. */
  angle?: bigint;
  /** Both rows are zero before this column, also when Q is accumulated from an identity. */
  readonly from?: number;
}

/** Narrower slices would spend more on commands than on rotating. */
const MIN_SLICE_COLUMNS = 16;

/**
 * Applies rotations in order, in place. The rows stay on the device through all of them if they fit.
 * Otherwise a slice of their columns does, and then the next slice, by the angles that were found.
 */
export async function rotateRows(
  lease: MemoryLease,
  matrix: Words,
  rotations: readonly RowRotation[],
  stage: string,
): Promise<void> {
  const { capacity } = lease.rotator;
  const columns = columnsOf(matrix);
  const runs = runsOf(rotations, Math.floor(capacity / Math.min(columns, MIN_SLICE_COLUMNS)));
  for (const [index, { run, places }] of runs.entries()) {
    const width = Math.min(columns, Math.floor(capacity / places.size));
    for (let left = 0; left < columns; left += width) {
      lease.report(`${stage}: ${Math.floor((100 * (index + left / columns)) / runs.length)}%`);
      await rotateSlice(lease, matrix, run, places, left, Math.min(columns, left + width));
    }
  }
}

/** Cuts the rotations into runs that touch few enough rows, and gives each row a memory index. */
function runsOf(
  rotations: readonly RowRotation[],
  maxRows: number,
): { run: RowRotation[]; places: Map<number, number> }[] {
  const runs: ReturnType<typeof runsOf> = [];
  for (const rotation of rotations) {
    const rows = [rotation.first, rotation.second];
    let last = runs.at(-1);
    if (!last || last.places.size + rows.filter((row) => !last?.places.has(row)).length > maxRows) {
      runs.push((last = { run: [], places: new Map() }));
    }
    last.run.push(rotation);
    for (const row of rows) last.places.set(row, last.places.get(row) ?? last.places.size);
  }
  return runs;
}

async function rotateSlice(
  lease: MemoryLease,
  matrix: Words,
  rotations: readonly RowRotation[],
  places: ReadonlyMap<number, number>,
  left: number,
  right: number,
): Promise<void> {
  const { code } = lease.rotator;
  const width = right - left;
  const address = (row: number, column: number): number =>
    SCRATCH_WORDS + width * (places.get(row) ?? 0) + column - left;
  const due = rotations.filter(({ from = 0 }) => from < right);
  const pivots = due.filter(({ angle }) => angle === undefined);
  const rows = [...places.keys()];

  const resultWords = await lease.run([
    ...rows.map((row) => code.load(address(row, left), matrix[row]?.slice(left, right) ?? [])),
    ...due.map(({ first, second, angle, from = 0 }) => {
      const start = Math.max(from, left);
      const vector = { at: address(first, start), count: right - start };
      return angle === undefined
        ? code.givens(vector, address(second, start))
        : code.turn(vector, address(second, start), angle);
    }),
    ...rows.map((row) => code.store({ at: address(row, left), count: width })),
  ]);
  for (const [index, pivot] of pivots.entries()) pivot.angle = resultWords[index];
  for (const [place, row] of rows.entries()) {
    const start = pivots.length + place * width;
    matrix[row]?.splice(left, width, ...resultWords.slice(start, start + width));
  }
}

/** Zeroes all below the diagonal, in place, and returns the rotations that did it. */
export async function triangularise(lease: MemoryLease, matrix: Words): Promise<RowRotation[]> {
  const columns = columnsOf(matrix);
  const rotations = matrix.flatMap((_, second) =>
    Array.from({ length: Math.min(second, columns) }, (__, first) => ({
      first,
      second,
      from: first,
    })),
  );
  await rotateRows(lease, matrix, rotations, 'triangulating');
  for (const [index, row] of matrix.entries()) row.fill(0n, 0, Math.min(index, columns));
  return rotations;
}

/** Accumulates Q: the first columns of the orthogonal matrix that undoes the rotations. */
export async function accumulatedWords(
  lease: MemoryLease,
  rotations: readonly RowRotation[],
  [rows, columns]: readonly [number, number],
  stage: string,
): Promise<Words> {
  const matrix = lease.identity(rows, columns);
  const backwards = rotations.toReversed().map((each) => ({ ...each, angle: -(each.angle ?? 0n) }));
  await rotateRows(lease, matrix, backwards, stage);
  return matrix;
}

/** The first columns of the orthogonal matrix that undoes the rotations, in doubles. */
export async function accumulated(
  lease: MemoryLease,
  rotations: readonly RowRotation[],
  shape: readonly [number, number],
  stage: string,
): Promise<number[][]> {
  const words = await accumulatedWords(lease, rotations, shape, stage);
  return words.map((row) => row.map((word) => lease.number(word)));
}
