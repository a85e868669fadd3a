import { invalidArgument } from '../../protocol/errors.js';
import { diagonalise } from './jacobi.js';
import {
  at,
  columnsOf,
  normExponent,
  orthogonalityOf,
  residualOf,
  tabulate,
  transposed,
  type Matrix,
} from './matrix.js';
import type { MemoryLease } from './memory-lease.js';
import type { Svd } from './results.js';
import { accumulated, triangularise } from './row-rotations.js';

const USUAL_MAX_SWEEPS = 30;

export function checkedSweeps(maxSweeps = USUAL_MAX_SWEEPS): number {
  if (Number.isInteger(maxSweeps) && maxSweeps >= 1) return maxSweeps;
  throw invalidArgument(`maxSweeps must be a whole number of at least 1; got ${maxSweeps}`);
}

/** The rotations that make a matrix, with no more columns than rows, diagonal. */
async function reduce(lease: MemoryLease, tall: Matrix, asked?: number) {
  const maxSweeps = checkedSweeps(asked);
  const columns = columnsOf(tall);
  const exponent = normExponent(tall.flatMap((row) => Array.from(row)));
  const words = tabulate(tall.length, columns, (row, column) =>
    lease.word(at(tall, row, column), exponent),
  );
  const first = await triangularise(lease, words);
  const { diagonal, left, right, sweeps } = await diagonalise(
    lease,
    words.slice(0, columns),
    maxSweeps,
  );
  const values = diagonal
    .map((word, column) => ({
      column,
      magnitude: Math.abs(lease.number(word, exponent)),
      sign: word < 0n ? -1 : 1,
    }))
    .sort((a, b) => b.magnitude - a.magnitude);
  // The QR's rotations are undone last, on rows that by then have no leading zeros.
  const whole = first.map((rotation) => ({ ...rotation, from: 0 }));
  return { values, left: [...whole, ...left], right, sweeps };
}

const isWide = (matrix: Matrix): boolean => columnsOf(matrix) > matrix.length;

export async function singularValues(
  lease: MemoryLease,
  matrix: Matrix,
  maxSweeps?: number,
): Promise<number[]> {
  const { values } = await reduce(lease, isWide(matrix) ? transposed(matrix) : matrix, maxSweeps);
  return values.map(({ magnitude }) => magnitude);
}

export async function svd(lease: MemoryLease, matrix: Matrix, maxSweeps?: number): Promise<Svd> {
  if (isWide(matrix)) {
    const { u, v, ...rest } = await svd(lease, transposed(matrix), maxSweeps);
    return { ...rest, u: v, v: u };
  }
  const [rows, columns] = [matrix.length, columnsOf(matrix)];
  const { values, left, right, sweeps } = await reduce(lease, matrix, maxSweeps);
  const sorted = (vectors: Matrix, signed: boolean): number[][] =>
    vectors.map((row) =>
      values.map(({ column, sign }) => (signed ? sign : 1) * (row[column] ?? 0) + 0),
    );
  const u = sorted(await accumulated(lease, left, [rows, columns], 'forming U'), true);
  const v = sorted(await accumulated(lease, right, [columns, columns], 'forming V'), false);

  const magnitudes = values.map(({ magnitude }) => magnitude);
  const stretched = v.map((row) => row.map((entry, column) => entry * (magnitudes[column] ?? 0)));
  return {
    singularValues: magnitudes,
    u,
    v,
    residual: residualOf(matrix, u, transposed(stretched)),
    orthogonality: Math.max(orthogonalityOf(u), orthogonalityOf(v)),
    sweeps,
    cycles: lease.cycles,
  };
}
