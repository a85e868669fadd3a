import type { Transfer } from '../../firmware-rtl/emulator/process.js';
import { LonghandError } from '../../protocol/errors.js';
import { argumentsOfDigits } from '../harness/generate-cases.js';
import { Rig, type RigOptions } from '../harness/rig.js';

/** The cycles, from the start of one job, in which each stream moved a digit. */
export type Timeline = Record<'x' | 'y' | 'z', number[]>;

const DIGITS = 12;

/** A timeline of each operation of a unit. It comes from an emulator, since a board cannot tell. */
export async function recordTimelines(
  options: RigOptions,
  unit: string,
): Promise<Map<string, Timeline>> {
  const transfers: Transfer[] = [];
  const rig = await Rig.open({
    ...options,
    emulator: { onTransfer: (transfer) => transfers.push(transfer) },
  });
  const done: string[] = [];
  try {
    const { family, queue } = rig.target(unit);
    for (const [op, operation] of Object.entries(family.operations)) {
      await rig.run({
        unit,
        op,
        args: operation.onlineArgs ?? argumentsOfDigits(operation, queue.info, DIGITS),
      });
      done.push(op);
    }
  } catch (error) {
    // The run itself has reported a unit that breaks the emulator; its timelines are left out.
    if (!(error instanceof LonghandError) || !rig.driver.connection.failure) throw error;
  } finally {
    await rig.close();
  }

  const timelines: Timeline[] = [];
  let start = 0;
  for (const { cycle, streams } of transfers) {
    for (const stream of streams) {
      if (stream === 'job') start = cycle;
      if (stream === 'job') timelines.push({ x: [], y: [], z: [] });
      else timelines.at(-1)?.[stream].push(cycle - start);
    }
  }
  return new Map(done.map((op, index) => [op, timelines[index] ?? { x: [], y: [], z: [] }]));
}
