import type { StridedVector } from '../../firmware-rtl/units/lib/cordic/codec.js';
import { SCRATCH_WORDS } from '../ops/angles/rotator.js';
import type { Words, MemoryLease } from './memory-lease.js';

/** A plane rotation of two rows or two columns. Entries are numbered in row-major order. */
export interface PlaneRotation {
  readonly first: StridedVector;
  readonly second: number;
  readonly angle: bigint;
}

/** A square matrix whose rows and columns the device rotates. */
interface DeviceMatrix {
  /** Applies each phase's rotations, which share no entry, and then reads the vectors. */
  rotateAndRead(
    phases: readonly (readonly PlaneRotation[])[],
    vectors: readonly StridedVector[],
  ): Promise<bigint[]>;
}

/** The matrix stays on the device if it fits, and otherwise goes there two vectors at a time. */
export async function openDeviceMatrix(lease: MemoryLease, matrix: Words): Promise<DeviceMatrix> {
  const { code, capacity } = lease.rotator;
  const size = matrix.length;
  if (size * size > capacity) return hostMatrix(lease, matrix.flat());

  await lease.run(matrix.map((row, index) => code.load(SCRATCH_WORDS + index * size, row)));
  const placed = (vector: StridedVector) => ({ ...vector, at: SCRATCH_WORDS + vector.at });
  return {
    rotateAndRead: (phases, vectors) =>
      lease.run([
        ...phases
          .flat()
          .map(({ first, second, angle }) =>
            code.turn(placed(first), SCRATCH_WORDS + second, angle),
          ),
        ...vectors.map((vector) => code.store(placed(vector))),
      ]),
  };
}

const indicesOf = ({ at, count, stride = 1 }: StridedVector): number[] =>
  Array.from({ length: count }, (_, index) => at + index * stride);

function hostMatrix(lease: MemoryLease, entries: bigint[]): DeviceMatrix {
  const { code, capacity } = lease.rotator;
  const max = capacity >> 1;
  const read = (indices: readonly number[]): bigint[] => indices.map((at) => entries[at] ?? 0n);

  const rotateAll = async (rotations: readonly PlaneRotation[]): Promise<void> => {
    const pieces = rotations.flatMap(({ first, second, angle }) => {
      const [xs, ys] = [indicesOf(first), indicesOf({ ...first, at: second })];
      return Array.from({ length: Math.ceil(first.count / max) }, (_, piece) => ({
        indices: [xs, ys].flatMap((vector) => vector.slice(piece * max, (piece + 1) * max)),
        angle,
      }));
    });
    const resultWords = await lease.run(
      pieces.flatMap(({ indices, angle }) => [
        code.load(SCRATCH_WORDS, read(indices)),
        code.turn(
          { at: SCRATCH_WORDS, count: indices.length / 2 },
          SCRATCH_WORDS + indices.length / 2,
          angle,
        ),
        code.store({ at: SCRATCH_WORDS, count: indices.length }),
      ]),
    );
    for (const [index, at] of pieces.flatMap(({ indices }) => indices).entries()) {
      entries[at] = resultWords[index] ?? 0n;
    }
  };

  return {
    rotateAndRead: async (phases, vectors) => {
      for (const rotations of phases) await rotateAll(rotations);
      return read(vectors.flatMap(indicesOf));
    },
  };
}
