import type { EmulatorOptions } from '../../firmware-rtl/emulator/process.js';
import type { Preset } from '../../firmware-rtl/preset.js';
import { linkHardware } from '../../firmware-rtl/presets.js';
import { logToStderr, type Log } from '../../firmware-rtl/toolchain/run.js';
import type { FamilyDescription } from '../../firmware-rtl/units/lib/operation.js';
import { planOn } from '../../firmware-rtl/units/user/core/core-codec.js';
import { isCore, type CorePlan } from '../../firmware-rtl/units/user/core/plan.js';
import {
  codecOfUsers,
  hasSources,
  type UserUnit,
} from '../../firmware-rtl/units/user/user-unit.js';
import type { OwnUnit } from '../../host/api/device.js';
import { Driver } from '../../host/api/driver.js';
import { leastBusy } from '../../host/connection/unit-queue.js';
import { defaultAddress, parseAddress } from '../../host/link/address.js';
import { emulatedPreset, openEmulatorLink } from '../../host/link/emulator.js';
import type { LinkOpener } from '../../host/link/link.js';
import { linkOpener } from '../../host/link/open-link.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import { excerpt } from '../../protocol/integer-text.js';
import { warnOnce } from '../../protocol/warnings.js';
import { checkBoardHolds } from './board-check.js';
import { lockBoard } from './board-lock.js';
import type { LoadedBoard } from './boards.js';
import { describeUnit, descriptionOf } from './catalog.js';
import { runTrial, type Target, type TestCase, type Trial } from './trial.js';

export interface RigOptions {
  readonly device?: string;
  /** The user's own units. An emulator then holds these and no others. */
  readonly units?: readonly OwnUnit[];
  /** A board whose preset an emulator holds, and whose own units are described. */
  readonly board?: LoadedBoard;
  readonly timeoutMs?: number;
  /** Chooses what an emulator's registers and memories hold at power-up. */
  readonly powerUpSeed?: number;
  readonly log?: Log;
  /** For an emulator: replaces the preset that the address and the units imply. */
  readonly preset?: Preset;
  readonly emulator?: Omit<EmulatorOptions, 'log'>;
}

function warnOfTwins(units: readonly UserUnit[]): void {
  const identity = (unit: UserUnit): object => (isCore(unit) ? unit.plan : unit.operations);
  for (const unit of units) {
    const first = units.find(({ name }) => name === unit.name) ?? unit;
    if (hasSources(unit) && identity(first) !== identity(unit))
      warnOnce(`two descriptions are named ${unit.name}, and only the first is used`);
  }
}

/** A device under test: its units paired with their descriptions, and a way back after a failure. */
export class Rig {
  readonly #families = new Map<string, FamilyDescription | undefined>();

  static async open(options: RigOptions = {}): Promise<Rig> {
    const { device = defaultAddress(), board, log = logToStderr, timeoutMs } = options;
    const address = parseAddress(device);
    const powerUpSeed = address.kind === 'sim' ? options.powerUpSeed : undefined;
    const units = board?.units ?? options.units?.map(descriptionOf) ?? [];
    warnOfTwins(units);
    let opener: LinkOpener = linkOpener(address, log);
    let unlock = (): Promise<void> => Promise.resolve();
    if (address.kind === 'sim') {
      const link = linkHardware(address.pins, address.baud);
      const preset =
        options.preset ??
        (board
          ? { ...board.design.preset, link }
          : await emulatedPreset(address, units, false, log));
      opener = (events) =>
        openEmulatorLink(preset, events, { powerUpSeed, ...options.emulator, log });
    } else {
      unlock = await lockBoard(address, log);
    }
    const codecs = units.filter(hasSources).map(codecOfUsers);
    const connect = (): Promise<Driver> => Driver.connect(opener, timeoutMs, codecs);
    let driver: Driver | undefined;
    try {
      driver = await connect();
      if (address.kind !== 'sim') await checkBoardHolds(driver.info, units);
      return new Rig(device, board, units, powerUpSeed, driver, connect, unlock);
    } catch (error) {
      await driver?.close();
      await unlock();
      throw error;
    }
  }

  private constructor(
    readonly device: string,
    readonly board: LoadedBoard | undefined,
    readonly userUnits: readonly UserUnit[],
    readonly powerUpSeed: number | undefined,
    public driver: Driver,
    private readonly connect: () => Promise<Driver>,
    private readonly unlock: () => Promise<void>,
  ) {}

  /** The names of the device's units; copies count once. */
  get unitNames(): string[] {
    return [...new Set(this.driver.info.units.map(({ name }) => name))];
  }

  /**
   * The units of this name or family, or all. One of them that nothing describes is an error, and so
   * is a unit of the user's that the device lacks: neither may be skipped in silence.
   */
  unitsToTest(wanted?: string): string[] {
    const names = this.unitNames.filter(
      (name) => wanted === undefined || wanted === name || wanted === this.familyOf(name)?.name,
    );
    for (const name of [...names, ...this.userUnits.map((unit) => unit.name)]) this.target(name);
    return names;
  }

  familyOf(name: string): FamilyDescription | undefined {
    const unit = this.driver.info.units.find((each) => each.name === name);
    if (unit && !this.#families.has(name))
      this.#families.set(name, describeUnit(unit, this.userUnits));
    return this.#families.get(name);
  }

  /** The description of the core of this name, which the device must hold, if there is one. */
  planOf(name: string): CorePlan | undefined {
    const unit = this.userUnits.find((each) => each.name === name);
    if (!unit || !isCore(unit)) return undefined;
    return planOn(unit.plan, this.target(name).queue.info);
  }

  target(name: string): Target {
    const queue = leastBusy(this.driver.connection.units.filter(({ info }) => info.name === name));
    const family = this.familyOf(name);
    if (queue && family) return { connection: this.driver.connection, queue, family };
    const why = queue
      ? `nothing describes the unit ${name}; pass its description`
      : `the device has no unit ${JSON.stringify(name)}; it has ${this.unitNames.join(', ')}`;
    throw invalidArgument(why);
  }

  get operationNames(): string[] {
    return this.unitNames.flatMap((name) => this.#operationsOf(name));
  }

  /** A core has one operation, which is named as it is. */
  #operationsOf(name: string): string[] {
    return this.planOf(name) ? [name] : Object.keys(this.familyOf(name)?.operations ?? {});
  }

  /** The first unit that has this operation. */
  unitWith(op: string, alsoKnown: readonly string[] = []): string {
    const unit = this.unitNames.find((name) => this.#operationsOf(name).includes(op));
    if (unit !== undefined) return unit;
    const known =
      [...new Set([...this.operationNames, ...alsoKnown])].join(', ') || 'none that is described';
    throw new LonghandError('UNSUPPORTED', `unknown op ${excerpt(op)}; this device has ${known}`);
  }

  async run(testCase: TestCase): Promise<Trial> {
    return runTrial(this.target(testCase.unit), testCase);
  }

  /** Opens the device again if it has failed. */
  async recover(): Promise<void> {
    if (!this.driver.connection.failure) return;
    await this.driver.close();
    this.driver = await this.connect();
  }

  /** Runs a check, and turns a failure of the device into a fault of that check. */
  async faultOf(check: () => Promise<string | undefined>): Promise<string | undefined> {
    await this.recover();
    try {
      return await check();
    } catch (error) {
      if (!(error instanceof LonghandError) || !this.driver.connection.failure) throw error;
      return error.message;
    }
  }

  async close(): Promise<void> {
    await this.driver.close().finally(this.unlock);
  }
}
