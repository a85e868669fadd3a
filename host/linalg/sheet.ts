import type { Line } from '../../firmware-rtl/units/lib/cordic/codec.js';
import { SCRATCH_WORDS } from '../ops/angles/rotator.js';
import type { Words, Workbench } from './workbench.js';

/** Two lines of a square matrix and an angle to turn them by. Entries are numbered row by row. */
export interface LineTurn {
  readonly first: Line;
  readonly second: number;
  readonly angle: bigint;
}

/** A square matrix whose rows and columns the device turns. */
export interface Sheet {
  /** Does each phase's turns, which share no entry, and then reads the lines. */
  turnAndRead(phases: readonly (readonly LineTurn[])[], lines: readonly Line[]): Promise<bigint[]>;
}

/** The matrix stays on the device if it fits, and otherwise goes there two lines at a time. */
export async function openSheet(bench: Workbench, matrix: Words): Promise<Sheet> {
  const { code, capacity } = bench.rotator;
  const size = matrix.length;
  if (size * size > capacity) return hostSheet(bench, matrix.flat());

  await bench.run(matrix.map((row, index) => code.load(SCRATCH_WORDS + index * size, row)));
  const placed = (line: Line): Line => ({ ...line, at: SCRATCH_WORDS + line.at });
  return {
    turnAndRead: (phases, lines) =>
      bench.run([
        ...phases
          .flat()
          .map(({ first, second, angle }) =>
            code.turn(placed(first), SCRATCH_WORDS + second, angle),
          ),
        ...lines.map((line) => code.store(placed(line))),
      ]),
  };
}

const placesOf = ({ at, count, stride = 1 }: Line): number[] =>
  Array.from({ length: count }, (_, index) => at + index * stride);

function hostSheet(bench: Workbench, entries: bigint[]): Sheet {
  const { code, capacity } = bench.rotator;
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
    const answers = await bench.run(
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
      entries[place] = answers[index] ?? 0n;
    }
  };

  return {
    turnAndRead: async (phases, lines) => {
      for (const turns of phases) await turnAll(turns);
      return read(lines.flatMap(placesOf));
    },
  };
}
