import { magnitude } from '../../../../protocol/bits.js';
import { CordicOperation } from '../../../../protocol/messages.js';
import { EXTRA_ITERATIONS, INTEGER_BITS } from '../../../../protocol/rotations.js';
import type { UnitInfo } from '../../../../protocol/unit-info.js';
import { referenceDeterminant } from '../../../reference/determinant.js';
import { referenceSingularValues } from '../../../reference/singular-values.js';
import type { Model, OperationModel, Verdict } from '../../lib/operation.js';
import { compare, showValues, withFault } from '../../lib/verdict.js';
import { roundsFor } from './rounds.js';

const code = CordicOperation.CORDIC_SVD;

function diagonalise({
  parameters: { matrixSize: size = 2, width = 0 },
}: UnitInfo): OperationModel {
  const most = (1n << BigInt(width + EXTRA_ITERATIONS)) / BigInt(size);
  const filled = (entry: (row: number, column: number) => bigint): bigint[] =>
    Array.from({ length: size * size }, (_, index) =>
      entry(Math.floor(index / size), index % size),
    );
  const rowsOf = (entries: readonly bigint[]): bigint[][] =>
    Array.from({ length: size }, (_, row) => entries.slice(row * size, (row + 1) * size));
  // A round rotates every entry twice, and a rotation's errors are mostly independent of the others'.
  const errorBound = 6n * BigInt(Math.ceil(Math.sqrt(roundsFor(size))));

  const judge = (found: bigint[], expected: readonly bigint[], entries: bigint[]): Verdict => {
    const diagonal = found.filter((_, index) => index % (size + 1) === 0);
    const others = found.filter((_, index) => index % (size + 1) !== 0);
    const falling = (values: bigint[]): bigint[] =>
      values.map(magnitude).sort((a, b) => Number(b - a));
    const results = [...falling(diagonal), ...falling(others).slice(0, 1)];
    // Rotations keep the determinant's sign, unless a singular value is lost in their errors.
    const isSigned = diagonal.every((value) => magnitude(value) > BigInt(size) * errorBound);
    const product = diagonal.reduce((all, value) => all * value);
    return withFault(
      compare(results, expected, errorBound),
      isSigned && product * referenceDeterminant(rowsOf(entries)) < 0n
        ? `the signs of its diagonal, ${showValues(diagonal)}, do not match the determinant's`
        : undefined,
    );
  };

  return {
    errorBound,
    judge,
    // The singular values, and then the largest entry off the diagonal.
    reference: (...entries) => [...referenceSingularValues(rowsOf(entries)), 0n],
    corners: () => [
      filled(() => 0n),
      filled(() => -most),
      filled((row, column) => (row === column ? most : 0n)),
      filled((row, column) => (row === column ? most : 1n)),
      filled((row, column) =>
        row + column === size - 1 ? most * BigInt(Math.sign(row - column)) : 0n,
      ),
      filled((row, column) => (most * BigInt(1 + row * size + column)) / BigInt(size * size)),
    ],
  };
}

export default {
  operations: (unit) => ({ diagonalise: diagonalise(unit) }),
  badJobs: ({ parameters: { matrixSize = 2, width = 0 } }) => {
    const bytes = matrixSize ** 2 * Math.ceil((INTEGER_BITS + width + EXTRA_ITERATIONS) / 8);
    return [
      { why: 'an unknown operation', code: CordicOperation.CORDIC_ROWS, x: new Uint8Array(bytes) },
      { why: 'too few entries', code, x: new Uint8Array(bytes - 1) },
      { why: 'too many entries', code, x: new Uint8Array(bytes + 1) },
    ];
  },
} satisfies Model;
