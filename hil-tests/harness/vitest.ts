import { afterAll, beforeAll, beforeEach, expect, test, type TestAPI } from 'vitest';
import { demandInteger } from '../../firmware-rtl/config-rules.js';
import { LOCK_DEADLINE_MS } from '../../firmware-rtl/toolchain/lock.js';
import type { Device } from '../../host/device.js';
import { parseAddress } from '../../host/link/address.js';
import { checkOptions } from '../../host/options.js';
import { warnOfUnknownKeys } from '../../protocol/warnings.js';
import { DEFAULT_CASES, testUnit } from './campaign.js';
import type { OwnUnit } from './catalog.js';
import { checkOnlineDelayValue } from './define-unit.js';
import { listOf } from './description.js';
import { explain, FAILURE_FOLDER, faultIn, type Sighting } from './explain.js';
import { Rig } from './rig.js';
import { operationOf, type Trial } from './trial.js';
import { showValues } from './verdict.js';

export interface FpgaTestOptions {
  /** Default: `LONGHAND_DEVICE`, else `sim`. */
  readonly device?: string;
  /** Your own units. An emulator then holds these and no others. */
  readonly units?: readonly OwnUnit[];
  readonly timeoutMs?: number;
  /** Chooses an emulator's power-up noise, and is the default of `toPassGeneratedCases`. Default 1. */
  readonly seed?: number;
}

/** One operation that has run on the device. Matchers take it. */
export interface Run {
  readonly results: readonly bigint[];
  /** What the unit's reference gives. */
  readonly expected: readonly bigint[];
  /** The result digits as they left the unit. */
  readonly digits: readonly number[];
  readonly cycles: number;
}

export interface Fpga {
  /** The driver, for `mul`, `info`, `counters` and the rest. */
  readonly device: Device;
  /** Runs an operation on the first unit that has it. */
  run(op: string, args: readonly bigint[], options?: { readonly stallSeed?: number }): Promise<Run>;
}

declare module 'vitest' {
  // With no type parameters, since vitest 4 and 5 declare different ones.
  interface Matchers {
    /** Of a run: it gave exactly these results. */
    toGive(results: bigint | readonly bigint[]): void;
    /** Of a run: no result is further than this from the reference. */
    toBeWithin(bound: bigint): void;
    /** Of a run: it worked for at most this many clock cycles. */
    toTakeAtMost(cycles: number): void;
    /** Of a run: it keeps all that its description promises. A failure is shrunk and saved. */
    toMatchReference(): Promise<void>;
    /** Of a run: fed again a digit at a time, its result is never more than this many digits behind. */
    toHaveOnlineDelay(delay: number): Promise<void>;
    /** Of the fixture: its units pass what `longhand test` runs. */
    toPassGeneratedCases(options?: { unit?: string; cases?: number; seed?: number }): Promise<void>;
  }
}

/** What a fixture, and each run that it gives, belongs to. */
interface Bench {
  readonly rig: Rig;
  readonly options: FpgaTestOptions;
  /** Matchers that are still at work. */
  readonly pending: Set<Promise<unknown>>;
}

const benches = new WeakMap<object, Bench>();

/**
 * Call it at the top of a test file. It returns vitest's `test` with an `fpga` fixture: an emulator
 * of the file's own, or a board that the file holds alone while it runs.
 */
export function fpgaTest(options: FpgaTestOptions = {}): TestAPI<{ fpga: Fpga }> {
  checkOptions(options);
  warnOfUnknownKeys('the options of fpgaTest', options, ['device', 'units', 'timeoutMs', 'seed']);
  if (options.seed !== undefined) demandInteger('seed', options.seed, 0, Number.MAX_SAFE_INTEGER);
  let rig: Rig | undefined;
  // A hook, because it can be given the time to build an emulator or to wait for a board.
  beforeAll(async () => {
    rig = await openRig(options, options.seed);
  }, 2 * LOCK_DEADLINE_MS);
  beforeEach(() => rig?.recover());
  afterAll(() => rig?.close());

  return test.extend<{ fpga: Fpga }>({
    fpga: async ({ task }, use) => {
      if (!rig) throw new Error(`call fpgaTest() in the file of "${task.name}"`);
      const bench: Bench = { rig, options, pending: new Set() };
      await use(fixtureFor(bench));
      // A matcher that the test did not await would otherwise be cut off, and the test would pass.
      await Promise.all(bench.pending);
    },
  });
}

function openRig(
  { device, units, timeoutMs }: FpgaTestOptions,
  powerUpSeed?: number,
): Promise<Rig> {
  return Rig.open({ device, units, timeoutMs, powerUpSeed });
}

function fixtureFor(bench: Bench): Fpga {
  const { rig } = bench;
  const fpga: Fpga = {
    get device() {
      return rig.driver;
    },
    async run(op, args, options) {
      checkOptions(options);
      warnOfUnknownKeys('the options of fpga.run', options ?? {}, ['stallSeed']);
      const { stallSeed } = options ?? {};
      if (stallSeed !== undefined) demandInteger('stallSeed', stallSeed, 0, 255);
      const trial = await rig.run({ unit: rig.unitWith(op), op, args, stallSeed });
      benches.set(trial, bench);
      return trial;
    },
  };
  benches.set(fpga, bench);
  return fpga;
}

function subject(received: unknown): { trial: Trial; bench: Bench; call: string } {
  const bench = benches.get(received as object);
  if (!bench || !('args' in (received as object)))
    throw new TypeError('this matcher takes the result of "await fpga.run(...)"');
  const trial = received as Trial;
  return { trial, bench, call: `${trial.op}(${showValues(trial.args)})` };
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
  sighting: Omit<Sighting, 'fault'>,
  fault: string | undefined,
  negated: boolean,
): Promise<Outcome> {
  if (!fault || negated)
    return { pass: !fault, message: () => 'expected a fault, and there was none' };
  const { message } = await explain(rig, { ...sighting, fault }, FAILURE_FOLDER);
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
  checkOptions(options);
  warnOfUnknownKeys('the options of toPassGeneratedCases', options, ['unit', 'cases', 'seed']);
  const { unit, cases = DEFAULT_CASES, seed = bench.options.seed ?? 1 } = options;
  // With no cases, the matcher could not fail.
  demandInteger('cases', cases, 1, Number.MAX_SAFE_INTEGER);
  // Power-up noise follows the seed, so another seed takes an emulator of its own.
  const powerUpSeed = Number.isSafeInteger(seed) ? Math.abs(seed) : 1;
  const isOwn =
    parseAddress(bench.rig.device).kind === 'sim' && powerUpSeed !== (bench.options.seed ?? 1);
  const rig = isOwn
    ? await openRig({ ...bench.options, device: bench.rig.device }, powerUpSeed)
    : bench.rig;
  const failures: string[] = [];
  try {
    for (const name of unit === undefined ? rig.unitsToTest() : [unit]) {
      const { operations } = await testUnit(rig, name, {
        seed,
        extent: { cases },
        explain: (sighting) => explain(rig, sighting, FAILURE_FOLDER),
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

expect.extend({
  toGive(received: unknown, wanted: bigint | readonly bigint[]) {
    const { trial, call } = subject(received);
    const message = `${call} gave ${showValues(trial.results)}; expected ${this.isNot ? 'anything but ' : ''}${showValues(listOf(wanted))}`;
    return outcome(trial, this.equals([...trial.results], listOf(wanted)), message);
  },

  toBeWithin(received: unknown, bound: bigint) {
    const { trial, bench, call } = subject(received);
    const { network } = operationOf(bench.rig.target(trial.unit), trial.op);
    const distance = network ? `${trial.error}% of its bound` : showValues([trial.error]);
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
    const work = explained(bench.rig, { cases: [trial] }, trial.fault, this.isNot);
    return tracked(bench, this.isNot, work);
  },

  async toHaveOnlineDelay(received: unknown, onlineDelay: number) {
    const { trial, bench } = subject(received);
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
});
