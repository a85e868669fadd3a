import type { Operation } from '../../firmware-rtl/units/lib/operation.js';
import { hasSources } from '../../firmware-rtl/units/user/user-unit.js';
import { bitLength, magnitude } from '../../protocol/bits.js';
import { LonghandError } from '../../protocol/errors.js';
import { testCore } from './cores/campaign.js';
import { faultIn } from './explain.js';
import { argumentsOfDigits, generateArguments } from './generate-cases.js';
import {
  newRecord,
  type CampaignOptions,
  type OperationRecord,
  type UnitFailure,
  type UnitRecord,
} from './records.js';
import type { Rig } from './rig.js';
import { tryBadJob, type TestCase, type Trial } from './trial.js';

export const DEFAULT_CASES = 600;

const BATCH = 16;
const MAX_COSTS = 300;
const ONLINE_DIGITS = 12;

/**
 * Runs generated cases on one unit, every other one under backpressure and some after a reset. Then
 * it checks the unit's on-line delay, and that it refuses bad jobs.
 */
export async function testUnit(
  rig: Rig,
  unit: string,
  options: CampaignOptions,
): Promise<UnitRecord> {
  const plan = rig.planOf(unit);
  if (plan) return testCore(rig, plan, options);
  const { seed, extent = { cases: DEFAULT_CASES }, signal, stopAtFirst, onProgress } = options;
  const started = performance.now();
  const { family, queue } = rig.target(unit);
  const isUsers = rig.userUnits.some((each) => each.name === unit && hasSources(each));
  const runs = Object.entries(family.operations).map(([op, operation]) => ({
    operation,
    record: newRecord(op, operation.errorBound),
    source: generateArguments(operation, queue.info, `${seed} ${op}`),
    cancelled: generateArguments(
      { ...operation, corners: undefined },
      queue.info,
      `${seed} ${op} cancelled`,
    ),
    // No operation goes untried, and no corner that the user listed.
    minCases: Math.max(1, isUsers ? (operation.corners?.(queue.info).length ?? 0) : 0),
    halted: false,
  }));
  if (runs.length === 0) throw new LonghandError('INVALID_CONFIG', `${unit} offers no operation`);
  const records = runs.map(({ record }) => record);
  const total = (field: 'cases' | 'failed'): number =>
    records.reduce((sum, record) => sum + record[field], 0);
  const stopped = (): boolean =>
    Boolean(signal?.aborted) || (Boolean(stopAtFirst) && total('failed') > 0);
  const note = async (record: OperationRecord, rawFailure: UnitFailure): Promise<void> => {
    record.failed++;
    record.failure ??= await options.explain(rawFailure);
  };
  const owed = (index: number): number => {
    const [done, min] = [records[index]?.cases ?? 0, runs[index]?.minCases ?? 0];
    if ('ms' in extent) return performance.now() - started < extent.ms ? BATCH : min - done;
    return Math.max(min, Math.ceil((extent.cases - index) / runs.length)) - done;
  };

  for (let busy = true; busy;) {
    busy = false;
    for (const [index, run] of runs.entries()) {
      const { record, source, cancelled } = run;
      const count = run.halted || stopped() ? 0 : Math.min(BATCH, owed(index));
      if (count <= 0) continue;
      busy = true;
      const batch = Array.from({ length: count }, (_, step): TestCase => {
        const number = record.cases + step;
        return {
          unit,
          op: record.op,
          args: source.next().value,
          stallSeed: number % 2 ? 1 + ((seed + number) % 255) : undefined,
        };
      });
      // The cancelled job goes first, so that it has begun when the cancellation reaches the unit.
      batch.unshift({ unit, op: record.op, args: cancelled.next().value, cancelled: true });
      const { trials, fatal } = await timed(record, () => runBatch(rig, batch));
      for (const [place, trial] of trials.entries()) {
        if (!trial.cancelled) tally(record, trial);
        if (trial.fault)
          await note(record, { cases: batch.slice(0, place + 1), fault: trial.fault });
      }
      if (fatal) {
        record.cases++;
        // Each further fault of this kind would cost a restart, or a whole timeout.
        run.halted = true;
        await note(record, fatal);
      }
      onProgress?.(total('cases'));
    }
  }

  for (const { operation, record } of runs) {
    if (stopped() || record.failed > 0) continue;
    await rig.recover();
    const check = onlineCheck(rig, unit, record.op, operation);
    if (!check) continue;
    record.cases++;
    const fault = await timed(record, () => faultIn(rig, check));
    if (fault) await note(record, { ...check, fault });
  }
  if (family.badJobs && !stopped()) records.push(await tryBadJobs(rig, unit));

  const seconds = (performance.now() - started) / 1000;
  return {
    unit,
    family: family.name,
    cases: total('cases'),
    failed: total('failed'),
    seconds,
    operations: records,
  };
}

async function timed<T>(record: OperationRecord, work: () => Promise<T>): Promise<T> {
  const started = performance.now();
  return work().finally(() => (record.seconds += (performance.now() - started) / 1000));
}

function tally(
  record: OperationRecord,
  { error, fault, stallSeed, args, results, cycles }: Trial,
): void {
  record.cases++;
  if (error > record.worstError) record.worstError = error;
  if (fault || stallSeed || record.costs.length >= MAX_COSTS) return;
  record.costs.push({
    bits: Math.max(...[...args, ...results].map((value) => bitLength(magnitude(value)))),
    cycles,
  });
}

/** If the device itself fails, every pending case fails with it, so they are tried one by one. */
async function runBatch(
  rig: Rig,
  batch: readonly TestCase[],
): Promise<{ trials: Trial[]; fatal?: UnitFailure }> {
  await rig.recover();
  const trials: Trial[] = [];
  for (const outcome of await Promise.allSettled(batch.map((testCase) => rig.run(testCase)))) {
    if (outcome.status === 'fulfilled') {
      trials.push(outcome.value);
      continue;
    }
    const error: unknown = outcome.reason;
    if (!(error instanceof LonghandError) || !rig.driver.connection.failure) throw error;
    for (const testCase of batch.slice(trials.length)) {
      const fault = await faultIn(rig, { cases: [testCase] });
      if (fault) return { trials, fatal: { cases: [testCase], fault } };
    }
    return { trials, fatal: { cases: batch, fault: error.message } };
  }
  return { trials };
}

function onlineCheck(
  rig: Rig,
  unit: string,
  op: string,
  operation: Operation,
): Omit<UnitFailure, 'fault'> | undefined {
  const { onlineDelay } = operation;
  if (onlineDelay === undefined) return undefined;
  const args =
    operation.onlineArgs ??
    argumentsOfDigits(operation, rig.target(unit).queue.info, ONLINE_DIGITS + onlineDelay);
  return { cases: [{ unit, op, args }], onlineDelay };
}

async function tryBadJobs(rig: Rig, unit: string): Promise<OperationRecord> {
  const record = newRecord('refusals');
  const { family, queue } = rig.target(unit);
  for (const job of family.badJobs?.(queue.info) ?? []) {
    record.cases++;
    const fault = await timed(record, () => rig.faultOf(() => tryBadJob(rig.target(unit), job)));
    if (!fault) continue;
    record.failed++;
    record.failure ??= { op: record.op, message: `${unit}: a job with ${job.why}\n  ${fault}` };
  }
  return record;
}
