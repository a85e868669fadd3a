import type { Connection } from '../../host/connection/connection.js';
import type { UnitQueue } from '../../host/connection/unit-queue.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import { rangeFault } from '../../protocol/ranges.js';
import { warnOnce } from '../../protocol/warnings.js';
import {
  rangesOf,
  type BadJob,
  type FamilyDescription,
  type JobLayout,
  type Operation,
} from './description.js';
import { jobOf, plainLayout } from './layout.js';
import { judge, showValues, signedDigit, type Verdict } from './verdict.js';

/** One operation on one unit, with its arguments. */
export interface TestCase {
  readonly unit: string;
  readonly op: string;
  readonly args: readonly bigint[];
  /** From 1 to 255: the device stalls the unit's streams at random. */
  readonly stallSeed?: number;
  /** It is cancelled just after it is sent, which resets the unit. It cannot fail, but the next can. */
  readonly cancelled?: boolean;
}

/** A case that has run. `fault` is set if anything about it was wrong. */
export interface Trial extends TestCase, Verdict {
  readonly expected: readonly bigint[];
  readonly errorBound: bigint;
  /** The result digits as they left the unit. */
  readonly digits: readonly number[];
  readonly cycles: number;
}

/** A unit on an open device, with the description of its family. */
export interface Target {
  readonly connection: Connection;
  readonly queue: UnitQueue;
  readonly family: FamilyDescription;
}

export function operationOf({ family }: Target, op: string): Operation {
  const operation = Object.hasOwn(family.operations, op) ? family.operations[op] : undefined;
  if (operation) return operation;
  throw new LonghandError('UNSUPPORTED', `${family.name} has no operation ${JSON.stringify(op)}`);
}

export function layOut(target: Target, { op, args }: TestCase): JobLayout {
  const operation = operationOf(target, op);
  const { info } = target.queue;
  const ranges = rangesOf(operation, info);
  const refuse = (why: string): never => {
    throw invalidArgument(why);
  };
  if (args.length !== ranges.length)
    refuse(`${op} needs ${ranges.length} arguments; got ${args.length}`);
  if (args.some((value) => typeof value !== 'bigint'))
    refuse(`the arguments of ${op} must be bigints`);
  // A layout's own refusal comes first, since it can name the cause better than a range can.
  const layout = operation.layout
    ? operation.layout([...args], info)
    : plainLayout(args, info, ranges);
  const fault = rangeFault(op, args, ranges);
  if (fault) refuse(fault);
  return layout;
}

/** The reference's results, once it is sure that a wrong result would differ from them. */
function expectedOf({ reference, errorBound = 0n }: Operation, { op, args }: TestCase): bigint[] {
  const given: unknown = reference(...args);
  const values = Symbol.iterator in Object(given) ? [...(given as Iterable<unknown>)] : [given];
  const stray = values.findIndex((value) => typeof value !== 'bigint');
  if (stray >= 0) {
    throw invalidArgument(
      `the reference of ${op} must give bigints; for ${showValues(args)} it gave ${typeof values[stray]}`,
    );
  }
  if (typeof errorBound === 'bigint' || Number.isFinite(errorBound)) return values as bigint[];
  throw invalidArgument(`the errorBound of ${op} must be a bigint; got ${String(errorBound)}`);
}

/** Such a case counts as passed, so the user is told that there are some. */
export function warnOfUnchecked(op: string): void {
  warnOnce(
    `some cases of ${op} only had to end: the reference allows any value for one of their results`,
  );
}

/** A job of unknown cost may take this long before a board counts as stuck. */
export const ASSUMED_MOST_CYCLES = 1_000_000;

/** Runs a case. A refusal by the unit is a fault; a failure of the device is thrown. */
export async function runTrial(target: Target, testCase: TestCase): Promise<Trial> {
  const { connection, queue, family } = target;
  const operation = operationOf(target, testCase.op);
  const { code = 1, errorBound = 0n } = operation;
  const layout = layOut(target, testCase);
  const job = jobOf(layout, queue.info);
  const expected = expectedOf(operation, testCase);
  const format = { resultBits: queue.info.resultBits, signed: family.signedDigits ?? false };

  const codes: number[] = [];
  const mostDigits =
    1024 +
    Math.max(
      4 * (job.x.length + job.y.length + job.precision),
      ...(layout.resultLengths ?? []).map((length) => 4 * length),
    );
  const stop = new AbortController();
  const reader = {
    push: (digits: Float64Array): void => {
      if (codes.push(...digits) > mostDigits) stop.abort();
    },
    finish: () => undefined,
  };
  const spec = {
    ...job,
    operation: code,
    stallSeed: testCase.stallSeed,
    maxCycles: 2 * (layout.maxCycles ?? ASSUMED_MOST_CYCLES),
  };
  const trial = (verdict: Verdict, cycles: number): Trial => ({
    ...testCase,
    ...verdict,
    expected,
    errorBound,
    cycles,
    digits: codes.map((digit) => signedDigit(digit, format)),
  });

  try {
    const running = connection.execute(queue, spec, reader, stop);
    if (testCase.cancelled) stop.abort();
    const { cycles } = await running;
    const verdict = judge(Float64Array.from(codes), format, layout, expected, errorBound);
    if (verdict.unchecked && !testCase.cancelled) warnOfUnchecked(testCase.op);
    // A unit that leaves stalled_o to us is charged for some stalls, so as a rule only calm jobs are timed.
    const slow = layout.exactCycles
      ? cycles !== layout.maxCycles
      : !testCase.stallSeed && cycles > (layout.maxCycles ?? Infinity);
    const overBudget = slow
      ? `it took ${cycles} cycles, and its budget is ${layout.exactCycles ? 'exactly ' : ''}${layout.maxCycles}`
      : undefined;
    return trial({ ...verdict, fault: verdict.fault ?? overBudget }, cycles);
  } catch (error) {
    if (!(error instanceof LonghandError) || connection.failure) throw error;
    const fault =
      error.code === 'ABORTED'
        ? `it never finishes: ${mostDigits} result digits came with no z_last_o`
        : error.message;
    return trial({ results: [], error: 0n, fault: testCase.cancelled ? undefined : fault }, 0);
  }
}

/** What is wrong, if the unit does not refuse the job. */
export async function tryBadJob(
  { connection, queue }: Target,
  { why, code, ...layout }: BadJob,
): Promise<string | undefined> {
  const spec = { ...jobOf(layout, queue.info), operation: code, maxCycles: ASSUMED_MOST_CYCLES };
  const answered = new AbortController();
  const reader = {
    push: () => {
      answered.abort();
    },
    finish: () => undefined,
  };
  try {
    await connection.execute(queue, spec, reader, answered);
  } catch (error) {
    if (!(error instanceof LonghandError) || connection.failure) throw error;
    if (error.code === 'REFUSED') return undefined;
  }
  return `it did not refuse a job with ${why}`;
}
