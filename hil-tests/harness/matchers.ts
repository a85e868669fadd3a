// The matchers that vitest.ts declares.
import type { expect } from 'vitest';
import { checkInteger } from '../../firmware-rtl/config-rules.js';
import { isNetworkOperation } from '../../firmware-rtl/units/lib/network/cases.js';
import { listOf } from '../../firmware-rtl/units/lib/operation.js';
import { showValues } from '../../firmware-rtl/units/lib/verdict.js';
import { checkedValues } from '../../firmware-rtl/units/user/core/cases.js';
import { checkOnlineDelayValue } from '../../firmware-rtl/units/user/define-unit.js';
import { checkOptionKeys } from '../../host/options.js';
import { testUnit } from './campaign.js';
import { showCase, showPorts } from './cores/show-case.js';
import type { CoreTrial } from './cores/trial.js';
import { explain, faultIn } from './explain.js';
import type { CoreFailure, UnitFailure } from './records.js';
import type { Rig } from './rig.js';
import { FAILURE_FOLDER } from './save-failure.js';
import { isRight } from './values/compare.js';
import { operationOf, type Trial } from './trial.js';

/** What a test's fixture, and each run that it gives, belongs to. */
export interface Bench {
  readonly rig: Rig;
  /** The seed of the rig's power-up noise. */
  readonly seed: number;
  /** Opens a rig with the same options and another power-up seed. */
  openRig(seed: number): Promise<Rig>;
  /** Matchers that are still at work. */
  readonly pending: Set<Promise<unknown>>;
}

export const benches = new WeakMap<object, Bench>();

function subject(received: unknown): { trial: Trial | CoreTrial; bench: Bench; call: string } {
  const bench = benches.get(received as object);
  if (!bench || !('args' in (received as object)))
    throw new TypeError('this matcher takes the result of "await fpga.run(...)"');
  const trial = received as Trial | CoreTrial;
  const args = 'plan' in trial ? showCase(trial.plan, trial.inputs) : showValues(trial.args);
  return { trial, bench, call: `${trial.op}(${args})` };
}

interface Outcome {
  pass: boolean;
  message: () => string;
}

/** A run with no results was refused or unreadable, and meets no expectation about them. */
function outcome({ results, fault }: Trial, pass: boolean, message: string): Outcome {
  return {
    pass: pass && results.length > 0,
    message: () => (fault ? `${message}\n  ${fault}` : message),
  };
}

async function explained(
  rig: Rig,
  rawFailure: Omit<UnitFailure, 'fault'> | Omit<CoreFailure, 'fault'>,
  fault: string | undefined,
  negated: boolean,
): Promise<Outcome> {
  if (!fault || negated)
    return { pass: !fault, message: () => 'expected a fault, and there was none' };
  const { message } = await explain(rig, { ...rawFailure, fault }, FAILURE_FOLDER);
  return { pass: false, message: () => message };
}

/** Keeps a matcher's verdict with its test for as long as the matcher works. */
function tracked({ pending }: Bench, negated: boolean, work: Promise<Outcome>): Promise<Outcome> {
  const verdict = work.then(({ pass, message }) => {
    if (negated ? pass : !pass)
      throw new Error(`a matcher that was not awaited failed: ${message()}`);
  });
  pending.add(verdict);
  verdict.finally(() => pending.delete(verdict)).catch(() => undefined);
  return work;
}

interface GeneratedCases {
  unit?: string;
  cases?: number;
  seed?: number;
}

async function tryGeneratedCases(bench: Bench, options: GeneratedCases): Promise<Outcome> {
  checkOptionKeys(options, 'toPassGeneratedCases', ['unit', 'cases', 'seed']);
  const { unit, cases, seed = bench.seed } = options;
  // With no cases, the matcher could not fail.
  if (cases !== undefined) checkInteger('cases', cases, 1, Number.MAX_SAFE_INTEGER);
  // Power-up noise follows the seed, so another seed takes an emulator of its own.
  const powerUpSeed = Number.isSafeInteger(seed) ? Math.abs(seed) : 1;
  const isOwn = bench.rig.powerUpSeed !== undefined && powerUpSeed !== bench.seed;
  const rig = isOwn ? await bench.openRig(powerUpSeed) : bench.rig;
  const failures: string[] = [];
  try {
    for (const name of unit === undefined ? rig.unitsToTest() : [unit]) {
      const { operations } = await testUnit(rig, name, {
        seed,
        extent: cases === undefined ? undefined : { cases },
        explain: (rawFailure) => explain(rig, rawFailure, FAILURE_FOLDER),
      });
      failures.push(...operations.flatMap(({ failure }) => failure?.message ?? []));
    }
  } finally {
    if (isOwn) await rig.close();
  }
  return {
    pass: failures.length === 0,
    message: () => failures.join('\n') || 'expected a case to fail, and none did',
  };
}

/** Only the ports that `given` names are compared. A core's only output needs no name. */
function givesOutputs(trial: CoreTrial, given: unknown, lead: string, negated: boolean): Outcome {
  const { plan, outputs } = trial;
  const [first = '', ...others] = Object.keys(plan.outputs);
  const isBare = typeof given !== 'object' || given instanceof Uint8Array;
  const wanted = isBare && others.length === 0 ? { [first]: given } : given;
  const named = Object.entries(plan.outputs).filter(([key]) => key in Object(wanted));
  // With no port named, the check asks for them all.
  const types = named.length > 0 ? Object.fromEntries(named) : plan.outputs;
  const values = checkedValues(types, wanted, () => 'the argument of toGive');
  const pass = named.every(([key, type]) => {
    const [got, right] = [outputs[key], values[key]];
    const exact = type.kind === 'float' ? { ...type, ulps: 0 } : type;
    return got !== undefined && right !== undefined && isRight(exact, got, right, 0n);
  });
  const expected = `${negated ? 'anything but ' : ''}${showPorts(types, values)}`;
  return outcome(trial, pass, `${lead} ${showPorts(types, outputs)}; expected ${expected}`);
}

export const MATCHERS: Parameters<typeof expect.extend>[0] = {
  toGive(received: unknown, given: unknown) {
    const { trial, call } = subject(received);
    if ('plan' in trial && typeof given !== 'bigint' && !Array.isArray(given))
      return givesOutputs(trial, given, `${call} gave`, this.isNot);
    const wanted = given as bigint | readonly bigint[];
    const message = `${call} gave ${showValues(trial.results)}; expected ${this.isNot ? 'anything but ' : ''}${showValues(listOf(wanted))}`;
    return outcome(trial, this.equals([...trial.results], listOf(wanted)), message);
  },

  toBeWithin(received: unknown, bound: bigint) {
    const { trial, bench, call } = subject(received);
    const isNetwork =
      !('plan' in trial) && isNetworkOperation(operationOf(bench.rig.target(trial.unit), trial.op));
    const distance = isNetwork ? `${trial.error}% of its bound` : showValues([trial.error]);
    const message = `${call} is ${distance} from the reference; expected ${this.isNot ? 'more than' : 'at most'} ${bound}`;
    return outcome(
      trial,
      trial.error <= bound && trial.results.length === trial.expected.length,
      message,
    );
  },

  toTakeAtMost(received: unknown, cycles: number) {
    const { trial, call } = subject(received);
    return outcome(
      trial,
      trial.cycles <= cycles,
      `${call} took ${trial.cycles} cycles; expected ${this.isNot ? 'more than' : 'at most'} ${cycles}`,
    );
  },

  toMatchReference(received: unknown) {
    const { trial, bench } = subject(received);
    const where =
      'plan' in trial ? { plan: trial.plan, bursts: [trial.burst] } : { cases: [trial] };
    const work = explained(bench.rig, where, trial.fault, this.isNot);
    return tracked(bench, this.isNot, work);
  },

  async toHaveOnlineDelay(received: unknown, onlineDelay: number) {
    const { trial, bench } = subject(received);
    if ('plan' in trial) throw new TypeError('a core has no digit streams, so no on-line delay');
    checkOnlineDelayValue(onlineDelay);
    const check = { cases: [trial], onlineDelay };
    const work = faultIn(bench.rig, check).then((fault) =>
      explained(bench.rig, check, fault, this.isNot),
    );
    return tracked(bench, this.isNot, work);
  },

  async toPassGeneratedCases(received: unknown, options: GeneratedCases = {}) {
    const bench = benches.get(received as object);
    if (!bench) throw new TypeError('this matcher takes the fpga fixture');
    return tracked(bench, this.isNot, tryGeneratedCases(bench, options));
  },
};
