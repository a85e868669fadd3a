import { isNetworkOperation } from '../../firmware-rtl/units/lib/network/cases.js';
import { qualified } from '../../firmware-rtl/units/lib/operation.js';
import { compare, showValues } from '../../firmware-rtl/units/lib/verdict.js';
import { LonghandError } from '../../protocol/errors.js';
import { formatInteger, parseInteger } from '../../protocol/integer-text.js';
import { warnOnce } from '../../protocol/warnings.js';
import type { Rig } from '../harness/rig.js';
import { operationOf } from '../harness/trial.js';
import type { CaseFields, CaseOutcome } from './case-fields.js';
import type { CaseLine } from './case-file.js';
import { runCoreCase } from './core-cases.js';
import { runNetworkCase } from './network-cases.js';
import { OP_CASES } from './op-cases.js';

export interface CaseResult extends CaseOutcome {
  readonly line: number;
  readonly op: string | null;
}

/** Enough cases under way to keep the link busy, and few enough to bound memory. */
const MIN_IN_FLIGHT = 128;

/** Runs cases on the device, pipelined, and reports each in order as soon as it is known. */
export async function runCases(
  rig: Rig,
  cases: AsyncIterable<CaseLine>,
  report: (result: CaseResult) => Promise<void>,
): Promise<void> {
  const reported: Promise<void>[] = [];
  try {
    for await (const next of cases) {
      const done = Promise.all([runLine(rig, next), reported.at(-1)]).then(([result]) =>
        report(result),
      );
      // A failure is passed down the chain, and thrown where the chain is awaited.
      done.catch(() => undefined);
      reported.push(done);
      if (reported.length >= Math.max(MIN_IN_FLIGHT, rig.driver.capacity)) await reported.shift();
    }
  } finally {
    await Promise.allSettled(reported);
  }
  await Promise.all(reported);
}

/** The op that a name stands for, in any case; and its unit, if it is written `unit.op` as in `call`. */
function resolved(rig: Rig, written: string): { op: string; unit?: string } {
  const isLike = (name: string): boolean => name.toLowerCase() === written.toLowerCase();
  const [first = ''] = written.toLowerCase().split('.');
  // A core may have a built-in op's name, such as fmul. A bus's operations are refused by its name.
  const core = rig.unitNames.includes(first) ? rig.planOf(first) : undefined;
  if (core && (core.bus ?? isLike(first))) return { op: core.name, unit: core.name };
  const op = [...Object.keys(OP_CASES), ...rig.operationNames].find(isLike);
  if (op !== undefined) return { op };
  const all = rig.unitNames.flatMap((unit) =>
    Object.keys(rig.familyOf(unit)?.operations ?? {}).map((each) => ({ unit, op: each })),
  );
  return all.find((each) => isLike(qualified(each.unit, each.op))) ?? { op: written };
}

async function runLine(rig: Rig, next: CaseLine): Promise<CaseResult> {
  const { line } = next;
  if ('error' in next) return { line, op: null, error: next.error };
  const written = next.op?.trim();
  if (!written) return { line, op: null, error: 'the op is missing' };
  const { op, unit } = resolved(rig, written);
  try {
    const run = !unit && Object.hasOwn(OP_CASES, op) ? OP_CASES[op] : undefined;
    return {
      line,
      op,
      ...(await (run ? run(rig.driver.connection, next) : runUnitCase(rig, op, next, unit))),
    };
  } catch (error) {
    // A refused case leaves the device usable. Anything else ends the run.
    if (!(error instanceof LonghandError) || rig.driver.connection.failure) throw error;
    return { line, op, error: error.message };
  }
}

/** A unit with a precision of its own cannot be asked for another, or for a rounding. */
function warnOfUnusedFields(op: string, own: number | undefined, fields: CaseFields): void {
  const { precision = own, rounding = 'nearest' } = fields;
  if (own === undefined) return;
  if (Number(precision) !== own)
    warnOnce(`${op} works to its own ${own} bits, so the precision of its cases is ignored`);
  if (rounding.trim().toLowerCase() !== 'nearest')
    warnOnce(`${op} has no rounding modes, so the rounding of its cases is ignored`);
}

async function runUnitCase(
  rig: Rig,
  op: string,
  fields: CaseFields,
  unit = rig.unitWith(op, Object.keys(OP_CASES)),
): Promise<CaseOutcome> {
  const target = rig.target(unit);
  warnOfUnusedFields(op, target.queue.info.parameters.precision, fields);
  const plan = rig.planOf(unit);
  if (plan) return runCoreCase(rig, plan, fields);
  const operation = operationOf(target, op);
  if (isNetworkOperation(operation)) return runNetworkCase(target.connection, operation, fields);
  const expect = fields.expect?.map(parseInteger);
  const { results, cycles, fault, errorBound, bounds } = await rig.run({
    unit,
    op,
    args: fields.args.map(parseInteger),
  });
  const unexpected =
    expect &&
    (expect.length === 0 ||
      compare(results.slice(0, expect.length), expect, errorBound, bounds).fault);
  const error =
    fault ??
    (unexpected
      ? `it gave ${showValues(results)} but the case expects ${showValues(expect) || 'nothing'}`
      : undefined);
  return { result: results.map(formatInteger), cycles, error };
}
