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
import type { MemoryLease, Words } from './memory-lease.js';
import type { Qr } from './results.js';
import { accumulated, triangularise } from './row-rotations.js';

/** Rotations of rows never mix columns, so each column has its own scale and keeps all its bits. */
function scaledByColumn(lease: MemoryLease, matrix: Matrix): { words: Words; exponents: number[] } {
  const exponents = transposed(matrix).map(normExponent);
  const words = tabulate(matrix.length, exponents.length, (row, column) =>
    lease.word(at(matrix, row, column), exponents[column]),
  );
  return { words, exponents };
}

export async function qr(lease: MemoryLease, matrix: Matrix): Promise<Qr> {
  const [rows, columns] = [matrix.length, columnsOf(matrix)];
  const inner = Math.min(rows, columns);
  const { words, exponents } = scaledByColumn(lease, matrix);
  const signed = await accumulated(
    lease,
    await triangularise(lease, words),
    [rows, inner],
    'forming Q',
  );

  // Adding zero turns a negative zero into zero.
  const signOf = (index: number): number => ((words[index]?.[index] ?? 0n) < 0n ? -1 : 1);
  const q = tabulate(rows, inner, (row, column) => signOf(column) * at(signed, row, column) + 0);
  const r = tabulate(inner, columns, (row, column) => {
    return signOf(row) * lease.number(words[row]?.[column] ?? 0n, exponents[column]) + 0;
  });
  const residual = residualOf(matrix, q, r);
  return { q, r, residual, orthogonality: orthogonalityOf(q), cycles: lease.cycles };
}
