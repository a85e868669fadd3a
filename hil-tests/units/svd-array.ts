import type { UnitInfo } from '../../host/channel/device-info.js';
import { digitsOfHex, WordCode } from '../../host/cordic/commands.js';
import { magnitude } from '../../host/numbers/bits.js';
import { referenceSingularValues } from '../../host/reference/singular-values.js';
import { CordicOperation } from '../../protocol/messages.js';
import type { FamilyDescription } from '../harness/description.js';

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

  return {
    name: 'cordic',
    operations: {
      diagonalise: {
        code,
        // A round turns every entry twice, and a turn's errors are mostly independent of the others'.
        errorBound: 6n * BigInt(Math.ceil(Math.sqrt(rounds))),
        args: filled(() => 0n).map(() => ({ bits: words.fractionBits, most, signed: true })),
        // The singular values, and then the largest entry off the diagonal.
        reference: (...entries) => [...referenceSingularValues(rowsOf(entries)), 0n],
        layout: (entries) => ({
          x: digitsOfHex(words.hexOf(entries)),
          precision: rounds,
          maxCycles: 8 * (rounds + size * size) * words.bits,
          decode: (bytes) => {
            const sizes = words.wordsOf(new Uint8Array(bytes), size * size).map(magnitude);
            const sorted = (onDiagonal: boolean): bigint[] =>
              sizes
                .filter((_, index) => (index % (size + 1) === 0) === onDiagonal)
                .sort((a, b) => Number(b - a));
            return [...sorted(true), ...sorted(false).slice(0, 1)];
          },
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
