import { afterAll, beforeAll, beforeEach, expect, test, type TestAPI } from 'vitest';
import { checkInteger } from '../../firmware-rtl/config-rules.js';
import { LOCK_DEADLINE_MS } from '../../firmware-rtl/toolchain/lock.js';
import type { Value } from '../../firmware-rtl/units/user/core/value-types.js';
import { inputFilesOf } from '../../firmware-rtl/units/user/elaborate.js';
import { buildInputsOf, hasSources } from '../../firmware-rtl/units/user/user-unit.js';
import type { Device, OwnUnit } from '../../host/api/device.js';
import { checkOptionKeys } from '../../host/options.js';
import { descriptionOf } from './catalog.js';
import { busMaster, type BusMaster } from './cores/bus-master.js';
import { runCoreTrial } from './cores/trial.js';
import { benches, MATCHERS, type Bench } from './matchers.js';
import { Rig } from './rig.js';
import { watchFiles } from './watch.js';

/** The options of `fpgaTest`. */
export interface FpgaTestOptions {
  /** The device's address. Default: `LONGHAND_DEVICE`, else `sim`. */
  readonly device?: string;
  /** Your own cores and units. An emulator then holds these and no others. */
  readonly units?: readonly OwnUnit[];
  /** How long the device may stay silent before every pending call fails. Default 5000. */
  readonly timeoutMs?: number;
  /** Chooses an emulator's power-up noise, and is the default of `toPassGeneratedCases`. Default 1. */
  readonly seed?: number;
}

/** One operation that has run on the device. Matchers take it. */
export interface Run {
  /** The numbers that the unit gave. It is empty if the job was refused or unreadable. */
  readonly results: readonly bigint[];
  /** Of a core: its outputs, by port. Its `results` have a float as its bits, and a packet as its bytes. */
  readonly outputs?: Readonly<Record<string, Value | undefined>>;
  /** What the unit's reference gives. */
  readonly expected: readonly bigint[];
  /** The result digits as they left the unit. */
  readonly digits: readonly number[];
  /** The clock cycles for which the unit worked on the job; for a core, those from input to output. */
  readonly cycles: number;
}

type Ports = Readonly<Record<string, Value | boolean | readonly number[]>>;

/** The `fpga` fixture that `fpgaTest` gives each test. */
export interface Fpga extends BusMaster {
  /** The driver, for `mul`, `info`, `counters` and the rest. */
  readonly device: Device;
  /**
   * Runs an operation on the first unit that has it, or fails with `UNSUPPORTED`. A wrong result
   * does not reject: pass the run to a matcher. A `stallSeed` from 1 to 255 adds random stalls.
   * A core's operation is its name, and takes its inputs by port or in order.
   */
  run(
    op: string,
    args: readonly Value[] | Ports,
    options?: { readonly stallSeed?: number },
  ): Promise<Run>;
}

declare module 'vitest' {
  // With no type parameters, since vitest 4 and 5 declare different ones.
  interface Matchers {
    /**
     * Expects a run to have given exactly these results. For a core, they may be some outputs by
     * port, or the value of its only output.
     */
    toGive(results: Value | boolean | readonly bigint[] | Ports): void;
    /**
     * Expects no result of a run to be further than `bound` from the reference. For a network,
     * `bound` is a percentage of its error bound.
     */
    toBeWithin(bound: bigint): void;
    /** Expects a run to have worked for at most this many clock cycles. */
    toTakeAtMost(cycles: number): void;
    /**
     * Expects a run to meet its description's reference, error bound and cycle budget. A failure is
     * shrunk and saved for replay. Await it.
     */
    toMatchReference(): Promise<void>;
    /**
     * Feeds a run's operands again a digit at a time, and expects the result never to be more than
     * `delay` digits behind. Await it.
     */
    toHaveOnlineDelay(delay: number): Promise<void>;
    /**
     * Expects the `fpga` fixture's units, or just `unit`, to pass what `longhand test` runs: by
     * default 600 cases on a unit and a few seconds' worth on a core, from the file's seed. Await it.
     */
    toPassGeneratedCases(options?: { unit?: string; cases?: number; seed?: number }): Promise<void>;
  }
}

/**
 * Returns vitest's `test` with an `fpga` fixture: an emulator of the file's own, or a board that
 * the file holds alone while it runs. Call it at the top of a test file.
 */
export function fpgaTest(options: FpgaTestOptions = {}): TestAPI<{ fpga: Fpga }> {
  checkOptionKeys(options, 'fpgaTest', ['device', 'units', 'timeoutMs', 'seed']);
  const { device, units, timeoutMs, seed = 1 } = options;
  checkInteger('seed', seed, 0, Number.MAX_SAFE_INTEGER);
  const openRig = (powerUpSeed: number): Promise<Rig> =>
    Rig.open({ device, units, timeoutMs, powerUpSeed });
  let rig: Rig | undefined;
  // A hook, because it can be given the time to build an emulator or to wait for a board.
  beforeAll(async () => {
    const own = (units ?? []).map(descriptionOf).filter(hasSources);
    // Before the build, so that mending RTL which does not compile reruns the test too.
    await watchFiles(own.map(buildInputsOf).flatMap(inputFilesOf));
    rig = await openRig(seed);
  }, 2 * LOCK_DEADLINE_MS);
  beforeEach(() => rig?.recover());
  afterAll(() => rig?.close());

  return test.extend<{ fpga: Fpga }>({
    fpga: async ({ task }, use) => {
      if (!rig) throw new Error(`call fpgaTest() in the file of "${task.name}"`);
      const bench: Bench = { rig, seed, openRig, pending: new Set() };
      await use(fixtureFor(bench));
      // A matcher that the test did not await would otherwise be cut off, and the test would pass.
      await Promise.all(bench.pending);
    },
  });
}

function fixtureFor(bench: Bench): Fpga {
  const { rig } = bench;
  const fpga: Fpga = {
    ...busMaster(rig, bench.seed, bench.pending),
    get device() {
      return rig.driver;
    },
    async run(op, args, options) {
      checkOptionKeys(options, 'fpga.run', ['stallSeed']);
      const { stallSeed } = options ?? {};
      if (stallSeed !== undefined) checkInteger('stallSeed', stallSeed, 0, 255);
      const unit = rig.unitWith(op);
      const plan = rig.planOf(unit);
      const trial = plan
        ? await runCoreTrial(rig, plan, args, stallSeed)
        : await rig.run({ unit, op, args: args as bigint[], stallSeed });
      benches.set(trial, bench);
      return trial;
    },
  };
  benches.set(fpga, bench);
  return fpga;
}

expect.extend(MATCHERS);
