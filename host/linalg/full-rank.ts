import { LonghandError } from '../../protocol/errors.js';
import {
  divide,
  dot,
  log2Norm,
  minus,
  plus,
  shifted,
  subtract,
  times,
  transpose,
  ZERO,
  type Dyadic,
  type ExactMatrix,
  type Vector,
} from './dyadic.js';
import { equilibrated } from './equilibration.js';
import { columnsOf } from './matrix.js';
import type { MemoryLease } from './memory-lease.js';
import { indexOfMax, pivotedQr } from './pivoted-qr.js';
import { dependentColumn, triangleOf } from './rank.js';
import { accumulatedWords } from './row-rotations.js';

/** Solves least-squares and minimum-norm problems for a matrix M of full column rank. */
interface FullRankSolver {
  /** The x that minimises |M x - target|. */
  nearest(target: Vector): Vector;
  /** The minimum-norm x with Mᵀ x = target. */
  shortest(target: Vector): Vector;
}

export interface Accuracy {
  /** A column this near to the others' span, as a share of its norm, depends on them. */
  readonly tolerance: number;
  /** Iterative refinement ends once it has gained this many bits. */
  readonly bits: number;
}

/** Each refinement step gains at least 16 bits with a 64-bit unit, and usually 60. */
const WEIGHTED_REFINEMENTS = 4;

/**
 * Solves the corrected seminormal equations, Rᵀ R y = g, with the device's R and exact residuals.
 * There is no solver if the columns, each scaled by itself, are too nearly dependent.
 */
export async function directSolver(
  lease: MemoryLease,
  matrix: ExactMatrix,
  { tolerance, bits }: Accuracy,
): Promise<FullRankSolver | undefined> {
  if (matrix.length < columnsOf(matrix)) return undefined;
  const { words, columnExponents } = equilibrated(lease, matrix);
  const triangle = await triangleOf(lease, words);
  if (dependentColumn(lease, triangle, tolerance) !== undefined) return undefined;

  const { fractionBits } = lease.rotator.code;
  const r = triangle.map((row) =>
    row.map((word, column): Dyadic => [word, (columnExponents[column] ?? 0) - fractionBits]),
  );
  const [rTransposed, columns] = [transpose(r), transpose(matrix)];
  const [down, up] = [[...r.keys()], [...r.keys()].reverse()];
  const substitute = (rows: ExactMatrix, order: number[], wanted: Vector): Vector => {
    const unknowns = wanted.map(() => ZERO);
    for (const place of order) {
      const row = rows[place] ?? [];
      const rest = subtract(wanted[place] ?? ZERO, dot(row, unknowns));
      unknowns[place] = divide(rest, row[place] ?? ZERO, fractionBits + 32);
    }
    return unknowns;
  };

  const solveNormal = (wanted: Vector): Vector => {
    let solution: Vector = wanted.map(() => ZERO);
    let [rest, goal, lastError] = [wanted, -Infinity, Infinity];
    for (;;) {
      const half = substitute(rTransposed, down, rest);
      // This is log2 |M (solution - exact)|, which a sound R lowers at every step.
      const error = log2Norm(half);
      if (lastError === Infinity) goal = error - bits;
      if (error <= goal) return solution;
      if (error > lastError - 0.25) throw notConverged();
      lastError = error;
      const step = substitute(r, up, half);
      solution = plus(solution, step);
      rest = minus(rest, times(columns, times(matrix, step)));
    }
  };
  return {
    nearest: (target) => solveNormal(times(columns, target)),
    shortest: (target) => times(matrix, solveNormal(target)),
  };
}

/**
 * A solver for rows of any weight, by Hough and Vavasis's complete orthogonal decomposition. A QR
 * of Mᵀ that pivots on the heaviest rows gives M Z = T, and T is well conditioned once its columns
 * are scaled. `columnExponents` scale M so that its rows, each normalised, show its rank.
 */
export async function weightedSolver(
  lease: MemoryLease,
  matrix: ExactMatrix,
  columnExponents: readonly number[],
  accuracy: Accuracy,
): Promise<FullRankSolver> {
  const columns = transpose(matrix);
  const { words, columnExponents: weights } = equilibrated(lease, columns, columnExponents);
  const size = columns.length;
  const noise = size * roundingUnit(lease);
  // What is left of a heavy row in the pivots' span is rounding noise, and would outweigh a light row.
  let spentAt = matrix.map(() => size);
  const { r, rotations } = await pivotedQr(lease, words, (remainders, step) => {
    spentAt = spentAt.map((at, row) => ((remainders[row] ?? 0) > noise ? at : Math.min(at, step)));
    if (spentAt.every((at) => at < size)) spentAt.fill(size);
    return indexOfMax(
      remainders.map((remainder, row) =>
        spentAt[row] === size ? Math.log2(remainder) + (weights[row] ?? 0) : -Infinity,
      ),
    );
  });
  const q = await accumulatedWords(lease, rotations, [size, size], 'forming Q');

  const { fractionBits } = lease.rotator.code;
  const t = weights.map((weight, row) =>
    r.map((vector, step): Dyadic => {
      const word = step < (spentAt[row] ?? 0) ? vector[row] : undefined;
      return [word ?? 0n, weight - fractionBits];
    }),
  );
  const z = q.map((row, index) =>
    row.map((word) => shifted([word, -fractionBits], -(columnExponents[index] ?? 0))),
  );
  const solver = await directSolver(lease, t, { ...accuracy, tolerance: noise });
  if (!solver) throw notConverged();

  const refined = (system: ExactMatrix, solve: (rest: Vector) => Vector) => (target: Vector) => {
    let solution = solve(target);
    for (let step = 0; step < WEIGHTED_REFINEMENTS; step++)
      solution = plus(solution, solve(minus(target, times(system, solution))));
    return solution;
  };
  return {
    nearest: refined(matrix, (rest) => times(z, solver.nearest(rest))),
    shortest: refined(columns, (rest) => solver.shortest(times(transpose(z), rest))),
  };
}

/** The relative precision of the data, or of the CORDIC unit if that is coarser. */
export const roundingUnit = (lease: MemoryLease): number =>
  Math.max(Number.EPSILON, 2 ** -lease.rotator.width);

function notConverged(): LonghandError {
  return new LonghandError(
    'NO_CONVERGENCE',
    "the device's factors do not lead to a least-squares solution: the matrix is too ill-conditioned for its CORDIC unit, or the unit is faulty",
  );
}
