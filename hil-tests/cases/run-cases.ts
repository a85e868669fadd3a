import type { Driver } from '../../host/driver.js';
import { abridge, formatInteger } from '../../host/numbers/integer-text.js';
import { LonghandError } from '../../protocol/errors.js';
import type { BadCase, Case } from './case-file.js';

export interface CaseResult {
  readonly line: number;
  readonly op: string | null;
  readonly ok: boolean;
  readonly result?: readonly string[];
  readonly cycles?: number;
  readonly error?: string;
}

/** Enough cases under way to keep the link busy, and few enough to bound memory. */
const IN_FLIGHT = 64;

/** Runs cases on the device, pipelined, and reports each in order as soon as it is known. */
export async function runCases(
  driver: Driver,
  cases: AsyncIterable<Case | BadCase>,
  report: (result: CaseResult) => void,
): Promise<void> {
  const reported: Promise<void>[] = [];
  try {
    for await (const next of cases) {
      const both = Promise.all([runCase(driver, next), reported.at(-1)]);
      const done = both.then(([result]) => {
        report(result);
      });
      // A failure is passed down the chain, and thrown where the chain is awaited.
      done.catch(() => undefined);
      reported.push(done);
      if (reported.length >= IN_FLIGHT) await reported.shift();
    }
  } finally {
    await reported.at(-1);
  }
}

async function runCase(driver: Driver, next: Case | BadCase): Promise<CaseResult> {
  if ('error' in next) return { ...next, ok: false };
  const { line, op, operation, args, expect } = next;
  try {
    const { value, cycles } = await driver.run((engine) => operation.plan(args, engine));
    const error =
      difference(value, operation.reference(args), 'the reference gives') ??
      (expect && difference(value, expect, 'the case expects'));
    return { line, op, ok: !error, result: value.map(formatInteger), cycles, error };
  } catch (error) {
    // A refused case leaves the device usable. Anything else ends the run.
    if (!(error instanceof LonghandError) || driver.session.failure) throw error;
    return { line, op, ok: false, error: error.message };
  }
}

function difference(
  got: readonly bigint[],
  wanted: readonly bigint[],
  source: string,
): string | undefined {
  if (got.every((value, index) => value === wanted[index])) return undefined;
  const show = (values: readonly bigint[]): string =>
    values.map((value) => abridge(formatInteger(value))).join(', ');
  return `the device gives ${show(got)} but ${source} ${show(wanted)}`;
}
