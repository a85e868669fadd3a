import { setTimeout as sleep } from 'node:timers/promises';
import type { Driver } from '../../host/api/driver.js';
import { Job, type JobCost } from '../../host/connection/job.js';
import { VlpOperation } from '../../protocol/messages.js';

const PAUSE_MS = 500;
/** An emulator's clock stops while it waits, so it shows a few thousand cycles a second. */
const SLOWEST_BOARD_HZ = 500_000;

/**
 * The rate of a physical board's clock, or nothing for an emulator, whatever link it is behind.
 * A job is kept waiting for its operands, and the device counts the cycles that it waited.
 */
export async function measureClockHz(driver: Driver): Promise<number | undefined> {
  const queue = driver.connection.unit('vlp');
  let job: Job | undefined;
  const ended = new Promise<JobCost>((done, failed) => {
    const spec = { operation: VlpOperation.VLP_MULTIPLY, precision: 2, xLength: 1, yLength: 1 };
    job = new Job({ ...spec, maxCycles: 1000 }, { digits: () => undefined, done, failed });
    queue.add(job);
  });
  const started = performance.now();
  await Promise.race([ended, sleep(PAUSE_MS)]);
  const seconds = (performance.now() - started) / 1000;
  job?.x.supply(Float64Array.of(1));
  job?.y.supply(Float64Array.of(1));
  queue.pump();
  const hz = (await ended).waited / seconds;
  return hz < SLOWEST_BOARD_HZ ? undefined : hz;
}
