import type { StridedVector } from '../../firmware-rtl/units/lib/cordic/codec.js';
import { scaledPi } from '../../firmware-rtl/units/lib/cordic/constants.js';
import { magnitude } from '../../protocol/bits.js';
import { LonghandError } from '../../protocol/errors.js';
import { openDeviceMatrix, type PlaneRotation } from './device-matrix.js';
import type { MemoryLease, Words } from './memory-lease.js';
import type { RowRotation } from './row-rotations.js';

/** An entry of at most this many units in the last place is rounding noise. */
const NEGLIGIBLE = 1n << 10n;

interface Diagonalised {
  /** The singular values, signed and in no order. */
  readonly diagonal: bigint[];
  /** The rotations that were applied to the rows (`left`) and to the columns (`right`). */
  readonly left: RowRotation[];
  readonly right: RowRotation[];
  readonly sweeps: number;
}

/**
 * Kogbetliantz's method on an upper triangle. A round makes every other 2x2 block of the diagonal
 * diagonal and swaps its two places. That keeps the triangle, and brings every pair together once a sweep.
 */
export async function diagonalise(
  lease: MemoryLease,
  triangle: Words,
  maxSweeps: number,
): Promise<Diagonalised> {
  const size = triangle.length;
  const matrix = await openDeviceMatrix(lease, triangle);
  const [left, right]: [RowRotation[], RowRotation[]] = [[], []];
  const upperRows = triangle.map((_, row) => ({ at: row * (size + 1), count: size - row }));
  let pending: PlaneRotation[][] = [];
  const read = (vectors: readonly StridedVector[]): Promise<bigint[]> =>
    matrix.rotateAndRead(pending.splice(0), vectors);

  for (let sweeps = 0; ; sweeps++) {
    const entries = await read(upperRows);
    const rows = upperRows.map(({ count }) => entries.splice(0, count));
    const largest = rows
      .flatMap((row) => row.slice(1).map(magnitude))
      .reduce((max, entry) => (entry > max ? entry : max), 0n);
    if (largest <= 4n * NEGLIGIBLE)
      return { diagonal: rows.map(([first = 0n]) => first), left, right, sweeps };
    const off = `${lease.number(largest).toExponential(0)} of the norm`;
    if (sweeps >= maxSweeps) {
      const message = `the SVD has not converged in ${sweeps} sweeps: an entry off the diagonal is still ${off}`;
      throw new LonghandError('NO_CONVERGENCE', message);
    }

    for (let round = sweeps * size; round < (sweeps + 1) * size; round++) {
      lease.report(
        `sweep ${sweeps + 1}, round ${(round % size) + 1} of ${size}; off the diagonal: ${off}`,
      );
      const firsts = Array.from(
        { length: (size - (round % 2)) >> 1 },
        (_, pair) => 2 * pair + (round % 2),
      );
      const blocks = await read(
        firsts.flatMap((first) =>
          [0, size].map((down) => ({ at: first * (size + 1) + down, count: 2 })),
        ),
      );
      const rotations = (await anglesOf(lease, blocks)).map((angles, pair) => ({
        first: firsts[pair] ?? 0,
        ...angles,
      }));
      left.push(
        ...rotations.map(({ first, rows: angle }) => ({ first, second: first + 1, angle })),
      );
      right.push(
        ...rotations.map(({ first, columns: angle }) => ({ first, second: first + 1, angle })),
      );
      pending = [
        rotations.map(({ first, rows: angle }) => {
          const at = first * (size + 1);
          return { first: { at, count: size - first }, second: at + size, angle };
        }),
        rotations.map(({ first, columns: angle }) => ({
          first: { at: first, count: first + 2, stride: size },
          second: first + 1,
          angle,
        })),
      ];
    }
  }
}

/** The clockwise row and column angles that diagonalise each [a b; c d], by vectoring mode. */
async function anglesOf(
  lease: MemoryLease,
  entries: bigint[],
): Promise<{ rows: bigint; columns: bigint }[]> {
  const { rotator } = lease;
  const blocks = Array.from({ length: entries.length / 4 }, () => {
    const [a = 0n, b = 0n, c = 0n, d = 0n] = entries.splice(0, 4);
    // With equal values on the diagonal, noise alone would give a large angle.
    const settled = magnitude(b) <= NEGLIGIBLE && magnitude(c) <= NEGLIGIBLE;
    return settled ? [] : [rotator.vectorise(d - a, c + b), rotator.vectorise(d + a, c - b)];
  });
  const measured = await lease.run(blocks.flat());
  const rightAngle = scaledPi(rotator.code.fractionBits - 1);
  const swapping = (angle: bigint): bigint =>
    angle > 0n ? angle - rightAngle : angle + rightAngle;
  return blocks.map(({ length }) => {
    const [sum = 0n, difference = 0n] = measured.splice(0, length);
    return { rows: swapping((difference - sum) / 2n), columns: swapping(-(sum + difference) / 2n) };
  });
}
