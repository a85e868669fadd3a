import type { StridedVector } from '../../firmware-rtl/units/lib/cordic/codec.js';
import { SCRATCH_WORDS } from '../ops/angles/rotator.js';
import type { Words, MemoryLease } from './memory-lease.js';

/** Two lines of a square matrix and an angle to turn them by. Entries are numbered row by row. */
export interface LineTurn {
  readonly first: StridedVector;
  readonly second: number;
  readonly angle: bigint;
}

/** A square matrix whose rows and columns the device turns. */
export interface DeviceMatrix {
  /** Does each phase's turns, which share no entry, and then reads the lines. */
  turnAndRead(
    phases: readonly (readonly LineTurn[])[],
    lines: readonly StridedVector[],
  ): Promise<bigint[]>;
}

/** The matrix stays on the device if it fits, and otherwise goes there two lines at a time. */
export async function openSheet(lease: MemoryLease, matrix: Words): Promise<DeviceMatrix> {
  const { code, capacity } = lease.rotator;
  const size = matrix.length;
  if (size * size > capacity) return hostSheet(lease, matrix.flat());

  await lease.run(matrix.map((row, index) => code.load(SCRATCH_WORDS + index * size, row)));
  const placed = (line: StridedVector): StridedVector => ({ ...line, at: SCRATCH_WORDS + line.at });
  return {
    turnAndRead: (phases, lines) =>
      lease.run([
        ...phases
          .flat()
          .map(({ first, second, angle }) =>
            code.turn(placed(first), SCRATCH_WORDS + second, angle),
          ),
        ...lines.map((line) => code.store(placed(line))),
      ]),
  };
}

const placesOf = ({ at, count, stride = 1 }: StridedVector): number[] =>
  Array.from({ length: count }, (_, index) => at + index * stride);

function hostSheet(lease: MemoryLease, entries: bigint[]): DeviceMatrix {
  const { code, capacity } = lease.rotator;
  const most = capacity >> 1;
  const read = (places: readonly number[]): bigint[] => places.map((place) => entries[place] ?? 0n);

  const turnAll = async (turns: readonly LineTurn[]): Promise<void> => {
    const pieces = turns.flatMap(({ first, second, angle }) => {
      const [xs, ys] = [placesOf(first), placesOf({ ...first, at: second })];
      return Array.from({ length: Math.ceil(first.count / most) }, (_, piece) => ({
        places: [xs, ys].flatMap((line) => line.slice(piece * most, (piece + 1) * most)),
        angle,
      }));
    });
    const resultWords = await lease.run(
      pieces.flatMap(({ places, angle }) => [
        code.load(SCRATCH_WORDS, read(places)),
        code.turn(
          { at: SCRATCH_WORDS, count: places.length / 2 },
          SCRATCH_WORDS + places.length / 2,
          angle,
        ),
        code.store({ at: SCRATCH_WORDS, count: places.length }),
      ]),
    );
    for (const [index, place] of pieces.flatMap(({ places }) => places).entries()) {
      entries[place] = resultWords[index] ?? 0n;
    }
  };

  return {
    turnAndRead: async (phases, lines) => {
      for (const turns of phases) await turnAll(turns);
      return read(lines.flatMap(placesOf));
    },
  };
}
