import { LonghandError } from '../../protocol/errors.js';
import {
  dyadicOf,
  log2Norm,
  log2Of,
  maxOf,
  minus,
  nearestDouble,
  picked,
  times,
  transpose,
  ZERO,
  type ExactMatrix,
  type Vector,
} from './dyadic.js';
import { spreadOf } from './equilibration.js';
import { directSolver, roundingUnit, weightedSolver, type Accuracy } from './full-rank.js';
import { columnsOf, type Matrix } from './matrix.js';
import type { MemoryLease } from './memory-lease.js';
import { skeletonOf } from './rank.js';
import type { LeastSquares } from './results.js';

/** Refinement may leave an error of the condition number, up to 2^52, times its last residual. */
const CONDITION_BITS = 64;
/** A term of A x this far below the largest, beyond what the entries' scales explain, is zero. */
const SIGNIFICANT_BITS = 128;

export async function leastSquares(
  lease: MemoryLease,
  matrix: Matrix,
  target: readonly number[],
): Promise<LeastSquares> {
  const a = matrix.map((row) => Array.from(row, dyadicOf));
  const b = target.map(dyadicOf);
  // Rows and columns that differ by k bits in scale differ by 2k in Aᵀ A.
  const significant =
    SIGNIFICANT_BITS + 2 * spreadOf(a.flat().map(log2Of)) + spreadOf(b.map(log2Of));
  const { x, rank } = await solve(lease, a, b, {
    tolerance: roundingUnit(lease) * Math.max(a.length, columnsOf(a)),
    bits: significant + CONDITION_BITS,
  });

  const terms = termsOf(a, x);
  const floor = maxOf(terms) - significant;
  const solution = x.map((entry, index) =>
    (terms[index] ?? 0) > floor ? nearestDouble(entry) : 0,
  );
  if (!solution.every(Number.isFinite))
    throw new LonghandError('OVERFLOW', 'the solution is beyond the range of doubles');
  const miss = log2Norm(minus(b, times(a, solution.map(dyadicOf))));
  const residual = miss > -Infinity ? 2 ** (miss - log2Norm(b)) : 0;
  return { solution, rank, residual, cycles: lease.cycles };
}

/** log2 of the norm of each column's term in A x. */
const termsOf = (a: ExactMatrix, x: Vector): number[] =>
  transpose(a).map((column, index) => log2Norm(column) + log2Of(x[index] ?? ZERO));

async function solve(
  lease: MemoryLease,
  a: ExactMatrix,
  b: Vector,
  accuracy: Accuracy,
): Promise<{ x: Vector; rank: number }> {
  const tall = await directSolver(lease, a, accuracy);
  if (tall) return { x: tall.nearest(b), rank: columnsOf(a) };
  const wide = a.length < columnsOf(a) && (await directSolver(lease, transpose(a), accuracy));
  if (wide) return { x: wide.shortest(b), rank: a.length };

  const skeleton = await skeletonOf(lease, a, accuracy.tolerance);
  const { rows, columns, rowExponents, columnExponents } = skeleton;
  const rank = columns.length;
  if (rank === 0) return { x: transpose(a).map(() => ZERO), rank };

  // The independent columns give the best fit, and the independent rows the shortest x with that fit.
  const basis = a.map((row) => picked(row, columns));
  const fitter =
    (await directSolver(lease, basis, accuracy)) ??
    (await weightedSolver(lease, basis, picked(columnExponents, columns), accuracy));
  const shares = fitter.nearest(b);
  const basic = transpose(a).map((_, column) => shares[columns.indexOf(column)] ?? ZERO);
  if (rank === basic.length) return { x: basic, rank };

  const fit = times(a, basic);
  const driftOf = (x: Vector): number => log2Norm(minus(times(a, x), fit));
  const [constraints, wanted] = [transpose(picked(a, rows)), picked(fit, rows)];
  const direct = (await directSolver(lease, constraints, accuracy))?.shortest(wanted);
  // Where columns depend on each other only to within rounding, that x leans on the rounding errors.
  if (direct && driftOf(direct) <= maxOf(termsOf(a, direct)) - accuracy.bits + CONDITION_BITS)
    return { x: direct, rank };
  const weighted = await weightedSolver(lease, constraints, picked(rowExponents, rows), accuracy);
  const x = weighted.shortest(wanted);
  // Columns of very unequal scale that only nearly depend may allow no short x with the same fit.
  const allowed = Math.max(
    log2Norm(minus(b, fit)),
    log2Norm(b) + Math.log2(accuracy.tolerance) / 2,
  );
  return { x: driftOf(x) <= allowed ? x : basic, rank };
}
