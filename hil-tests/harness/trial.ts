import {
  ASSUMED_MAX_CYCLES,
  jobOf,
  layOut,
  resultsOf,
} from '../../firmware-rtl/units/lib/codec.js';
import type {
  BadJob,
  FamilyDescription,
  JobLayout,
  Operation,
  Verdict,
} from '../../firmware-rtl/units/lib/operation.js';
import { showValues } from '../../firmware-rtl/units/lib/verdict.js';
import type { Connection } from '../../host/connection/connection.js';
import type { UnitQueue } from '../../host/connection/unit-queue.js';
import { jobWithReader } from '../../host/ops/call.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import { warnOnce } from '../../protocol/warnings.js';
import { judge, signedDigit } from './verdict.js';

/** One operation on one unit, with its arguments. */
export interface TestCase {
  readonly unit: string;
  readonly op: string;
  readonly args: readonly bigint[];
  /** From 1 to 255: the device stalls the unit's streams at random. */
  readonly stallSeed?: number;
  /**
   * The job is cancelled just after it is sent, which resets the unit. Only a later job can fail.
   */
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

export function layoutOf(target: Target, { op, args }: TestCase): JobLayout {
  return layOut(op, operationOf(target, op), args, target.queue.info);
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

/** A case whose reference allows any value counts as passed, so the user is told of them. */
export function warnOfUnchecked(op: string): void {
  warnOnce(
    `some cases of ${op} only had to end: the reference allows any value for one of their results`,
  );
}

/** Runs a case. A refusal by the unit is a fault; a failure of the device is thrown. */
export async function runTrial(target: Target, testCase: TestCase): Promise<Trial> {
  const { connection, queue, family } = target;
  const operation = operationOf(target, testCase.op);
  const { code = 1, errorBound = 0n, judge: ownJudge } = operation;
  const layout = layoutOf(target, testCase);
  const { job, reader } = jobWithReader(layout, code, queue.info);
  const expected = expectedOf(operation, testCase);
  const format = { resultBits: queue.info.resultBits, signed: family.signedDigits ?? false };

  const stop = new AbortController();
  const trial = (verdict: Verdict, cycles: number): Trial => ({
    ...testCase,
    ...verdict,
    expected,
    errorBound,
    cycles,
    digits: reader.codes.map((digit) => signedDigit(digit, format)),
  });

  try {
    const running = connection.execute(
      queue,
      { ...job, stallSeed: testCase.stallSeed },
      reader,
      stop,
    );
    if (testCase.cancelled) stop.abort();
    const { value: codes, cycles } = await running;
    const own = ownJudge && {
      judge: () => ownJudge(resultsOf(codes, format, layout), expected, [...testCase.args]),
    };
    const verdict = judge(codes, format, { ...layout, ...own }, expected, errorBound);
    if (verdict.unchecked && !testCase.cancelled) warnOfUnchecked(testCase.op);
    // A unit with no stalled_o is charged for some stalls, so a budget binds only with no stalls.
    const slow = layout.exactCycles
      ? cycles !== layout.maxCycles
      : !testCase.stallSeed && cycles > (layout.maxCycles ?? Infinity);
    const overBudget = slow
      ? `it took ${cycles} cycles, and its budget is ${layout.exactCycles ? 'exactly ' : ''}${layout.maxCycles}`
      : undefined;
    return trial({ ...verdict, fault: verdict.fault ?? overBudget }, cycles);
  } catch (error) {
    if (!(error instanceof LonghandError) || connection.failure) throw error;
    return trial(
      { results: [], error: 0n, fault: testCase.cancelled ? undefined : error.message },
      0,
    );
  }
}

/** What is wrong, if the unit does not refuse the job. */
export async function tryBadJob(
  { connection, queue }: Target,
  { why, code, ...layout }: BadJob,
): Promise<string | undefined> {
  const spec = { ...jobOf(layout, queue.info), operation: code, maxCycles: ASSUMED_MAX_CYCLES };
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
