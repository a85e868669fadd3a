import { LonghandError } from '../../protocol/errors.js';
import type { LeastSquares } from '../device.js';
import { at, columnsOf, product, relativeDistance, scaledBy, type Matrix } from './matrix.js';
import { scaledByColumn } from './qr.js';
import { triangulate } from './row-rotations.js';
import { svd } from './svd.js';
import type { Workbench } from './workbench.js';

type Solved = Pick<LeastSquares, 'solution' | 'rank'>;

export async function leastSquares(
  bench: Workbench,
  matrix: Matrix,
  target: readonly number[],
): Promise<LeastSquares> {
  const unit = Math.max(Number.EPSILON, 2 ** -bench.rotator.width);
  const tolerance = unit * Math.max(matrix.length, columnsOf(matrix));
  const solved =
    (await byQr(bench, matrix, target, tolerance)) ??
    (await bySvd(bench, matrix, target, tolerance));
  if (!solved.solution.every(Number.isFinite)) {
    throw new LonghandError('OVERFLOW', 'the solution is beyond the range of doubles');
  }
  const asColumn = (entries: readonly number[]): number[][] => entries.map((entry) => [entry]);
  const residual = relativeDistance(asColumn(target), product(matrix, asColumn(solved.solution)));
  return { ...solved, residual, cycles: bench.cycles };
}

/** Nothing if the columns are dependent, or too nearly so. */
async function byQr(
  bench: Workbench,
  matrix: Matrix,
  target: readonly number[],
  tolerance: number,
): Promise<Solved | undefined> {
  const columns = columnsOf(matrix);
  if (matrix.length < columns) return undefined;
  const joined = matrix.map((row, index) => [...Array.from(row), target[index] ?? 0]);
  const { words, exponents } = scaledByColumn(bench, joined);
  await triangulate(bench, words, columns);
  const triangle = words.slice(0, columns).map((row) => row.map((word) => bench.number(word)));
  const solve = (wanted: (row: number, sum: number) => number): number[] => {
    const unknowns = Array<number>(columns).fill(0);
    for (let row = columns - 1; row >= 0; row--) {
      const sum = unknowns.reduce(
        (total, unknown, column) => total + unknown * at(triangle, row, column),
        0,
      );
      unknowns[row] = (wanted(row, sum) - sum) / at(triangle, row, row);
    }
    return unknowns;
  };

  // The diagonal alone can hide a dependence. Signs chosen to make the solution grow bring it out.
  const probe = solve((_, sum) => (sum > 0 ? -1 : 1));
  if (!probe.every((entry) => Math.abs(entry) * tolerance < 1)) return undefined;
  const solution = solve((row) => at(triangle, row, columns)).map(
    (unknown, column) =>
      scaledBy(unknown, (exponents[columns] ?? 0) - (exponents[column] ?? 0)) + 0,
  );
  return { solution, rank: columns };
}

/** The shortest of the best solutions. */
async function bySvd(
  bench: Workbench,
  matrix: Matrix,
  target: readonly number[],
  tolerance: number,
): Promise<Solved> {
  const { singularValues, u, v } = await svd(bench, matrix);
  const kept = singularValues.filter((value) => value > tolerance * (singularValues[0] ?? 0));
  const [shares = []] = product([target], u);
  const weights = kept.map((value, index) => (shares[index] ?? 0) / value);
  const solution = v.map((row) =>
    weights.reduce((sum, weight, index) => sum + weight * (row[index] ?? 0), 0),
  );
  return { solution, rank: kept.length };
}
