import { isDeepStrictEqual } from 'node:util';
import { engineOf } from '../../firmware-rtl/units/vlp/engine/codec/plan.js';
import { Driver } from '../../host/api/driver.js';
import type { Measured } from '../../host/connection/job.js';
import type { LinkOpener } from '../../host/link/link.js';
import { estimateCycles } from '../../host/program/cost.js';
import { LonghandError } from '../../protocol/errors.js';
import { HostMeter } from './host-meter.js';
import { kernelOp } from './kernel-program.js';
import type { Traffic } from './link-model.js';
import type { Workload } from './workloads.js';

/** What was counted and timed for calls that were made together. Nothing in it is projected. */
export interface Run extends Traffic {
  /** Every result agreed with the reference. */
  readonly ok: boolean;
  /** The slowest call's clock cycles. */
  readonly cycles: number;
  readonly hostMicroseconds: number;
  readonly wallMicroseconds: number;
}

/** Every engine runs the kernel `rounds` times. */
export interface Batch extends Run {
  readonly engines: number;
  readonly rounds: number;
}

export interface BenchTarget {
  readonly driver: Driver;
  readonly meter: HostMeter;
  /** A physical board runs a batch in full. */
  readonly physical: boolean;
}

export async function openMetered(opener: LinkOpener): Promise<BenchTarget> {
  const meter = new HostMeter();
  return { meter, driver: await Driver.connect(meter.wrap(opener)), physical: false };
}

/** Runs repeat for this long, so that the driver's code is compiled as in a busy program. */
const REPEAT_MS = 200;
/** A batch is about a second's work for each engine. */
const BATCH_CYCLES = 75e6;
const MAX_ROUNDS = 10_000;
/** Loading a program and its operands is lost in the cycles of a round this long. */
const LONG_ROUND_CYCLES = 200_000;
const MAX_CYCLES = { emulator: 8e6, board: 1e9 };

const LIMITS = ['UNSUPPORTED', 'OPERAND_TOO_LONG', 'PROGRAM_TOO_LARGE'];

/** The measurement, or the limit of the device that forbids it. */
export function orLimit<T>(measuring: Promise<T>): Promise<T | string> {
  return measuring.catch((error: unknown) => {
    if (error instanceof LonghandError && LIMITS.includes(error.code)) return error.message;
    throw error;
  });
}

async function best<T>(
  { driver, meter }: BenchTarget,
  calls: readonly (() => Promise<Measured<T>>)[],
  isRight: (value: T) => boolean,
): Promise<Run> {
  const runs: Run[] = [];
  for (
    const began = performance.now();
    runs.length === 0 || performance.now() - began < REPEAT_MS;
  ) {
    const [before, started] = [driver.counters, performance.now()];
    const { results, hostMicroseconds } = await meter.measure(calls);
    runs.push({
      wallMicroseconds: 1000 * (performance.now() - started),
      hostMicroseconds,
      bytesSent: driver.counters.bytesSent - before.bytesSent,
      bytesReceived: driver.counters.bytesReceived - before.bytesReceived,
      cycles: Math.max(...results.map(({ cycles }) => cycles)),
      ok: results.every(({ value }) => isRight(value)),
      unit: driver.connection.unit('vlp').info,
    });
  }
  return runs.reduce((min, run) => ({
    ...run,
    ok: min.ok && run.ok,
    wallMicroseconds: Math.min(min.wallMicroseconds, run.wallMicroseconds),
    hostMicroseconds: Math.min(min.hostMicroseconds, run.hostMicroseconds),
    bytesSent: Math.min(min.bytesSent, run.bytesSent),
    bytesReceived: Math.min(min.bytesReceived, run.bytesReceived),
  }));
}

export async function measureCall(benchTarget: BenchTarget, workload: Workload): Promise<Run> {
  const { driver, physical } = benchTarget;
  const engine = engineOf(driver.connection.unit('vlp').info);
  const plan = workload.planner?.(engine);
  const where = physical ? 'board' : 'emulator';
  const { work } = kernelOp(workload.kernel, 1).cost();
  if (
    !plan &&
    driver.connection.unit('vlp').info.parameters.registerWords &&
    estimateCycles(work, engine.lanes) > MAX_CYCLES[where]
  ) {
    throw new LonghandError('UNSUPPORTED', `it would take the ${where} too long`);
  }
  const run = await best(benchTarget, [() => workload.call(driver)], (value) =>
    workload.isRight(value),
  );
  return { ...run, plan };
}

/** An emulator runs one round and then two. Each further round takes the same cycles as the second. */
export async function measureBatch(benchTarget: BenchTarget, { kernel }: Workload): Promise<Batch> {
  const { driver, physical } = benchTarget;
  const engines = driver.info.units.filter(({ family }) => family === 'vlp').length;
  const expected = kernelOp(kernel, 1).onHost();
  const run = (rounds: number): Promise<Run> => {
    const op = kernelOp(kernel, rounds);
    const calls = Array.from({ length: engines }, () => () => op.onDevice(driver.connection));
    return best(benchTarget, calls, (results) => isDeepStrictEqual(results, expected));
  };

  const once = await run(1);
  const rounds = Math.max(1, Math.min(MAX_ROUNDS, Math.round(BATCH_CYCLES / once.cycles)));
  if (physical) return { ...(await run(rounds)), engines, rounds };
  const twice =
    once.cycles < LONG_ROUND_CYCLES ? await run(2) : { ...once, cycles: 2 * once.cycles };
  const cycles = once.cycles + (rounds - 1) * (twice.cycles - once.cycles);
  return { ...once, ok: once.ok && twice.ok, cycles, engines, rounds };
}
