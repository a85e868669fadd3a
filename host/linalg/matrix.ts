import { invalidArgument, LonghandError } from '../../protocol/errors.js';

/** Rows of finite numbers, all of one length. */
export type Matrix = readonly ArrayLike<number>[];

export const MAX_ENTRIES = 2 ** 18;

export function checkSize(rows: number, columns: number): void {
  if (rows * columns <= MAX_ENTRIES) return;
  throw invalidArgument(
    `a matrix has at most ${MAX_ENTRIES} entries, and ${rows} x ${columns} is more`,
  );
}

/** Validates and copies a matrix, so that the caller may change theirs while the device works. */
export function checkedMatrix(matrix: unknown, name = 'the matrix'): number[][] {
  const isList = (value: unknown): value is ArrayLike<unknown> =>
    Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
  if (!Array.isArray(matrix) || !isList(matrix[0]) || matrix[0].length === 0) {
    throw invalidArgument(`${name} must be an array of rows, with at least one number in each`);
  }
  const columns = matrix[0].length;
  checkSize(matrix.length, columns);
  return Array.from(matrix, (row: unknown, index) => {
    if (!isList(row) || row.length !== columns) {
      throw invalidArgument(
        `row ${index + 1} of ${name} has ${isList(row) ? row.length : 'no'} entries, and the first has ${columns}`,
      );
    }
    return Array.from(row, (entry, column) => {
      if (typeof entry === 'number' && Number.isFinite(entry)) return entry;
      const what = typeof entry === 'number' ? String(entry) : `of type ${typeof entry}`;
      throw invalidArgument(
        `row ${index + 1}, column ${column + 1} of ${name} is ${what}; it must be a finite number`,
      );
    });
  });
}

export function tabulate<T>(
  rows: number,
  columns: number,
  entry: (row: number, column: number) => T,
): T[][] {
  return Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (__, column) => entry(row, column)),
  );
}

export const columnsOf = (matrix: readonly ArrayLike<unknown>[]): number => matrix[0]?.length ?? 0;

export const at = (matrix: Matrix, row: number, column: number): number =>
  matrix[row]?.[column] ?? 0;

export function transposed(matrix: Matrix): number[][] {
  return tabulate(columnsOf(matrix), matrix.length, (row, column) => at(matrix, column, row));
}

export function product(left: Matrix, right: Matrix): number[][] {
  return tabulate(left.length, columnsOf(right), (row, column) => {
    let sum = 0;
    for (let index = 0; index < right.length; index++)
      sum += at(left, row, index) * at(right, index, column);
    return sum;
  });
}

/** value * 2^power, in steps that stay within the range of doubles. */
export function scaledBy(value: number, power: number): number {
  const third = Math.trunc(power / 3);
  return value * 2 ** third * 2 ** third * 2 ** (power - 2 * third);
}

export function checkedResult(value: number): number {
  if (Number.isFinite(value)) return value;
  throw new LonghandError(
    'OVERFLOW',
    'a result is beyond the range of doubles; scale the matrix down',
  );
}

export function peakOf(entries: Iterable<number>): number {
  let peak = 0;
  for (const entry of entries) peak = Math.max(peak, Math.abs(entry));
  return peak;
}

/** The least e for which the entries' Euclidean norm is below 2^e; 0 if they are all zero. */
export function normExponent(entries: readonly number[]): number {
  const largest = peakOf(entries);
  if (largest === 0) return 0;
  const squares = entries.reduce((sum, entry) => sum + (entry / largest) ** 2, 0);
  return Math.floor(Math.log2(largest) + Math.log2(squares) / 2 + 1e-6) + 1;
}

/** The Frobenius norm of the difference, over that of `exact` unless that is zero. */
export function relativeDistance(exact: Matrix, found: Matrix): number {
  const wanted = exact.flatMap((row) => Array.from(row));
  const power = -normExponent(wanted);
  const norm = (entries: readonly number[]): number =>
    Math.sqrt(entries.reduce((sum, entry) => sum + entry ** 2, 0));
  const gaps = found
    .flatMap((row) => Array.from(row))
    .map((entry, index) => scaledBy(entry, power) - scaledBy(wanted[index] ?? 0, power));
  return norm(gaps) / (norm(wanted.map((entry) => scaledBy(entry, power))) || 1);
}

/** The relative distance of Q R from a matrix. It is scaled first, as its partial sums may overflow. */
export function residualOf(matrix: Matrix, q: Matrix, r: Matrix): number {
  const power = -normExponent(matrix.flatMap((row) => Array.from(row)));
  const scaled = (rows: Matrix): Matrix =>
    rows.map((row) => Array.from(row, (entry) => scaledBy(entry, power)));
  return relativeDistance(scaled(matrix), product(q, scaled(r)));
}

/** The loss of orthogonality: the largest magnitude in QᵀQ - I. */
export function orthogonalityOf(matrix: Matrix): number {
  return product(transposed(matrix), matrix)
    .flatMap((row, index) => row.map((entry, column) => Math.abs(entry - Number(index === column))))
    .reduce((max, gap) => Math.max(max, gap));
}
