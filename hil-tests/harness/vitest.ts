import { afterAll, beforeAll, beforeEach, expect, test, type TestAPI } from 'vitest';
import { demandInteger } from '../../firmware-rtl/config-rules.js';
import { LOCK_DEADLINE_MS } from '../../firmware-rtl/toolchain/lock.js';
import type { Device } from '../../host/device.js';
import { checkOptions } from '../../host/options.js';
import { DEFAULT_CASES, testUnit } from './campaign.js';
import type { OwnUnit } from './catalog.js';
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
  interface Matchers<T> {
    /** Of a run: it gave exactly these results. */
    toGive(results: bigint | readonly bigint[]): T;
    /** Of a run: no result is further than this from the reference. */
    toBeWithin(bound: bigint): T;
    /** Of a run: it worked for at most this many clock cycles. */
    toTakeAtMost(cycles: number): T;
    /** Of a run: it keeps all that its description promises. A failure is shrunk and saved. */
    toMatchReference(): Promise<void>;
    /** Of a run: fed again a digit at a time, its result is never more than this many digits behind. */
    toHaveOnlineDelay(delay: number): Promise<void>;
    /** Of the fixture: its units pass what `longhand test` runs. */
    toPassGeneratedCases(options?: { unit?: string; cases?: number; seed?: number }): Promise<void>;
  }
}

const rigs = new WeakMap<object, Rig>();

/**
 * Call it at the top of a test file. It returns vitest's `test` with an `fpga` fixture: an emulator
 * of the file's own, or a board that the file holds alone while it runs.
 */
export function fpgaTest(options: FpgaTestOptions = {}): TestAPI<{ fpga: Fpga }> {
  checkOptions(options);
  let rig: Rig | undefined;
  // A hook, because it can be given the time to build an emulator or to wait for a board.
  beforeAll(async () => {
    rig = await Rig.open(options);
  }, 2 * LOCK_DEADLINE_MS);
  beforeEach(() => rig?.recover());
  afterAll(() => rig?.close());

  return test.extend<{ fpga: Fpga }>({
    fpga: async ({ task }, use) => {
      if (!rig) throw new Error(`call fpgaTest() in the file of "${task.name}"`);
      await use(fixtureFor(rig));
    },
  });
}

function fixtureFor(rig: Rig): Fpga {
  const fpga: Fpga = {
    get device() {
      return rig.driver;
    },
    async run(op, args, options) {
      checkOptions(options);
      const { stallSeed } = options ?? {};
      const trial = await rig.run({ unit: rig.unitWith(op), op, args, stallSeed });
      rigs.set(trial, rig);
      return trial;
    },
  };
  rigs.set(fpga, rig);
  return fpga;
}

function subject(received: unknown): { trial: Trial; rig: Rig; call: string } {
  const rig = rigs.get(received as object);
  if (!rig || !('args' in (received as object)))
    throw new TypeError('this matcher takes the result of "await fpga.run(...)"');
  const trial = received as Trial;
  return { trial, rig, call: `${trial.op}(${showValues(trial.args)})` };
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

expect.extend({
  toGive(received: unknown, wanted: bigint | readonly bigint[]) {
    const { trial, call } = subject(received);
    const message = `${call} gave ${showValues(trial.results)}; expected ${this.isNot ? 'anything but ' : ''}${showValues(listOf(wanted))}`;
    return outcome(trial, this.equals([...trial.results], listOf(wanted)), message);
  },

  toBeWithin(received: unknown, bound: bigint) {
    const { trial, rig, call } = subject(received);
    const { network } = operationOf(rig.target(trial.unit), trial.op);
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
    const { trial, rig } = subject(received);
    return explained(rig, { cases: [trial] }, trial.fault, this.isNot);
  },

  async toHaveOnlineDelay(received: unknown, onlineDelay: number) {
    const { trial, rig } = subject(received);
    const check = { cases: [trial], onlineDelay };
    return explained(rig, check, await faultIn(rig, check), this.isNot);
  },

  async toPassGeneratedCases(
    received: unknown,
    options: { unit?: string; cases?: number; seed?: number } = {},
  ) {
    checkOptions(options);
    const { unit, cases = DEFAULT_CASES, seed = 1 } = options;
    // With no cases, the matcher could not fail.
    demandInteger('cases', cases, 1, Number.MAX_SAFE_INTEGER);
    const rig = rigs.get(received as object);
    if (!rig) throw new TypeError('this matcher takes the fpga fixture');
    const failures: string[] = [];
    for (const name of unit === undefined ? rig.unitNames : [unit]) {
      const { operations } = await testUnit(rig, name, {
        seed,
        extent: { cases },
        explain: (sighting) => explain(rig, sighting, FAILURE_FOLDER),
      });
      failures.push(...operations.flatMap(({ failure }) => failure?.message ?? []));
    }
    return {
      pass: failures.length === 0,
      message: () => failures.join('\n') || 'expected a case to fail, and none did',
    };
  },
});
