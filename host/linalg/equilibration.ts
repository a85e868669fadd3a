import { roundedShift } from '../../protocol/bits.js';
import { log2Norm, log2Of, maxOf, shifted, transpose, type ExactMatrix } from './dyadic.js';
import type { Words, MemoryLease } from './memory-lease.js';

/** Rows whose scales differ by fewer bits than this fit one fixed-point scale well enough. */
const EQUAL_SCALE_BITS = 10;
const BALANCING_SWEEPS = 24;

/** A scaled matrix: entry (i, j) is words[i][j] * 2^(rowExponents[i] + columnExponents[j]). */
interface Equilibrated {
  readonly words: Words;
  readonly columnExponents: number[];
}

/** Divides the rows by these powers of two, and then brings each column's norm just below 1. */
export function equilibrated(
  lease: MemoryLease,
  matrix: ExactMatrix,
  rowExponents: readonly number[] = [],
): Equilibrated {
  const scaled = matrix.map((row, index) =>
    row.map((entry) => shifted(entry, -(rowExponents[index] ?? 0))),
  );
  const columnExponents = transpose(scaled).map((column) => exponentAbove(log2Norm(column)));
  const words = scaled.map((row) =>
    row.map(([mantissa, exponent], column) => {
      const shift = exponent + lease.rotator.code.fractionBits - (columnExponents[column] ?? 0);
      return shift < 0 ? roundedShift(mantissa, -shift) : mantissa << BigInt(shift);
    }),
  );
  return { words, columnExponents };
}

const exponentAbove = (log: number): number => (log > -Infinity ? Math.floor(log + 1e-6) + 1 : 0);

/**
 * Row exponents that may show a matrix's rank, the likeliest first. No one rule suits every matrix:
 * a large entry may be due to its row, to its column, or to both.
 */
export function rowScalings(matrix: ExactMatrix): number[][] {
  const logsOf = (rows: ExactMatrix): number[][] => rows.map((row) => row.map(log2Of));
  const [rows, columns] = [logsOf(matrix), logsOf(transpose(matrix))];
  const scales = (vectors: number[][], across: number[], summary: typeof maxOf): number[] =>
    vectors.map((vector) =>
      summary(vector.map((log, index) => log - (across[index] ?? 0)).filter(Number.isFinite)),
    );
  const mean = (logs: readonly number[]): number =>
    logs.reduce((sum, log) => sum + log, 0) / logs.length;

  // Curtis and Reid's scaling, which brings the logarithms nearest to 0 in the mean square.
  let balanced: number[] = [];
  for (let sweep = 0; sweep < BALANCING_SWEEPS; sweep++)
    balanced = scales(columns, scales(rows, balanced, mean), mean);

  const none = rows.map(() => 0);
  const isNear = (x: number[], y: number[]): boolean =>
    spreadOf(x.map((log, row) => log - (y[row] ?? 0))) <= EQUAL_SCALE_BITS;
  const scalings = [balanced, [], scales(columns, [], maxOf)]
    .map((columnLogs) => scales(rows, columnLogs, maxOf))
    .map((logs) => (isNear(logs, none) ? none : logs))
    .concat([none]);
  return scalings
    .filter((logs, index) => !scalings.slice(0, index).some((earlier) => isNear(logs, earlier)))
    .map((logs) => logs.map(exponentAbove));
}

/** max - min of the finite logarithms; 0 if there are none. */
export function spreadOf(logs: readonly number[]): number {
  const finite = logs.filter(Number.isFinite);
  return Math.max(0, maxOf(finite) + maxOf(finite.map((log) => -log)));
}
