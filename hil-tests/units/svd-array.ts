import { referenceDeterminant } from '../../firmware-rtl/reference/determinant.js';
import { referenceSingularValues } from '../../firmware-rtl/reference/singular-values.js';
import { digitsOfHex, WordCode } from '../../firmware-rtl/units/lib/cordic/codec.js';
import { magnitude } from '../../protocol/bits.js';
import { CordicOperation } from '../../protocol/messages.js';
import type { UnitInfo } from '../../protocol/unit-info.js';
import type { FamilyDescription } from '../harness/description.js';
import {
  compare,
  showValues,
  withFault,
  type JudgedLayout,
  type Verdict,
} from '../harness/verdict.js';

const code = CordicOperation.CORDIC_SVD;

/** One round settles a 2x2 matrix. A sweep of a larger one has a round for each row but one. */
const roundsFor = (size: number): number =>
  size === 2 ? 1 : ((size - 1) * (4 + Math.log2(size))) | 0;

export function describeSvdArray(unit: UnitInfo): FamilyDescription {
  const words = new WordCode(unit);
  const { matrixSize: size = 2 } = unit.parameters;
  const rounds = roundsFor(size);
  // So that the matrix's norm is at most 1.
  const most = (1n << BigInt(words.fractionBits)) / BigInt(size);
  const filled = (entry: (row: number, column: number) => bigint): bigint[] =>
    Array.from({ length: size * size }, (_, index) =>
      entry(Math.floor(index / size), index % size),
    );
  const rowsOf = (entries: readonly bigint[]): bigint[][] =>
    Array.from({ length: size }, (_, row) => entries.slice(row * size, (row + 1) * size));
  const zeros = digitsOfHex(words.hexOf(filled(() => 0n)));
  // A round turns every entry twice, and a turn's errors are mostly independent of the others'.
  const errorBound = 6n * BigInt(Math.ceil(Math.sqrt(rounds)));

  const verdictOn = (entries: bigint[], found: bigint[], expected: readonly bigint[]): Verdict => {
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
    name: 'cordic',
    operations: {
      diagonalise: {
        code,
        errorBound,
        args: filled(() => 0n).map(() => ({ bits: words.fractionBits, most, signed: true })),
        // The singular values, and then the largest entry off the diagonal.
        reference: (...entries) => [...referenceSingularValues(rowsOf(entries)), 0n],
        layout: (entries): JudgedLayout => ({
          x: digitsOfHex(words.hexOf(entries)),
          precision: rounds,
          maxCycles: 8 * (rounds + size * size) * words.bits,
          judge: (bytes, expected) =>
            verdictOn(entries, words.wordsOf(new Uint8Array(bytes), size * size), expected),
        }),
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
      },
    },
    badJobs: () => [
      { why: 'an unknown operation', code: CordicOperation.CORDIC_ROWS, x: zeros },
      { why: 'too few entries', code, x: zeros.subarray(1) },
      { why: 'too many entries', code, x: [...zeros, 0] },
    ],
  };
}
