import { rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { buildEmulator } from '../../firmware-rtl/emulator/build.js';
import { generateDesign } from '../../firmware-rtl/generate.js';
import type { Preset } from '../../firmware-rtl/preset.js';
import { presetOfUnits } from '../../firmware-rtl/presets.js';
import type { UnitHardware } from '../../firmware-rtl/units/lib/hardware.js';
import type { UserUnit } from '../../firmware-rtl/units/user/user-unit.js';
import { isUsersFile } from '../../firmware-rtl/verilog.js';
import { LonghandError } from '../../protocol/errors.js';
import { Random } from '../../protocol/random.js';
import { testUnit } from '../harness/campaign.js';
import { Rig } from '../harness/rig.js';
import { elaborationHash } from './elaboration.js';
import { shuffledMutants, withMutant, type Mutant } from './mutants.js';

interface MutationOptions {
  readonly hardware: readonly UnitHardware[];
  /** The descriptions of those that are the user's. */
  readonly units: readonly UserUnit[];
  readonly count: number;
  readonly cases?: number;
  readonly seed: number;
}

export interface MutantFate extends Mutant {
  /** The fault that the harness reported; unset for a survivor. */
  readonly killedBy?: string;
}

/** A unit that passes. Only a user's RTL has the hash of its elaboration. */
interface Original {
  readonly unit: UnitHardware;
  readonly hash?: string;
}

/** How an emulator fails when its design asserts, oscillates or never ends a cycle. */
const DEVICE_FAILURES: readonly string[] = ['CONTRACT_VIOLATION', 'LINK_LOST', 'TIMEOUT'];

const quiet = (): void => undefined;
const presetOf = (unit: UnitHardware): Preset => presetOfUnits([unit], { kind: 'dma' });
const hashOfUnit = (unit: UnitHardware): Promise<string> =>
  elaborationHash(unit.module, generateDesign(presetOf(unit)), quiet);

/** Plants one fault at a time in the units' RTL, and runs what `longhand test` runs against each. */
export async function runMutants(
  options: MutationOptions,
  report: (fate: MutantFate) => void,
): Promise<void> {
  const { hardware, count, seed } = options;
  const originals: Original[] = [];
  for (const unit of hardware) {
    const flaw = await firstFault(unit, options);
    if (flaw) {
      const message = `the RTL fails before any fault is planted: ${unit.name}: ${flaw}`;
      throw new LonghandError('REFUSED', message);
    }
    const hash = unit.files.some(isUsersFile) ? await hashOfUnit(unit) : undefined;
    originals.push({ unit, hash });
  }

  const mutants = shuffledMutants(hardware, new Random(seed));
  let wanted = count;
  const work = async (): Promise<void> => {
    for (let mutant; wanted > 0 && (mutant = mutants.shift());) {
      wanted--;
      const fate = await fateOf(mutant, originals, options).catch((error: unknown) => {
        mutants.length = 0;
        throw error;
      });
      if (fate) report(fate);
      else wanted++;
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}

/**
 * Tries the mutant on each unit that has its code, until one kills it. A mutant that does not
 * compile, or that no unit elaborates, shows nothing about the tests and has no fate.
 */
async function fateOf(
  mutant: Mutant,
  originals: readonly Original[],
  options: MutationOptions,
): Promise<MutantFate | undefined> {
  let fate: MutantFate | undefined;
  for (const { unit, hash } of originals) {
    const mutated = withMutant(unit, mutant);
    if (mutated === unit) continue;
    if (hash && hash === (await hashOfUnit(mutated).catch(() => hash))) continue;
    const design = generateDesign(presetOf(mutated));
    const executable = await buildEmulator(design, quiet, 'brief').catch(() => undefined);
    if (!executable) continue;
    const killedBy = await firstFault(mutated, options).finally(() =>
      rm(dirname(executable), { recursive: true, force: true }),
    );
    fate = { ...mutant, killedBy };
    if (killedBy !== undefined) break;
  }
  return fate;
}

async function firstFault(
  unit: UnitHardware,
  { units, cases, seed }: MutationOptions,
): Promise<string | undefined> {
  let rig: Rig | undefined;
  try {
    rig = await Rig.open({
      device: 'sim',
      preset: presetOf(unit),
      units: units.filter(({ name }) => name === unit.name),
      powerUpSeed: seed,
      log: quiet,
      emulator: { flavour: 'brief' },
    });
    const { operations } = await testUnit(rig, unit.name, {
      seed,
      extent: cases === undefined ? undefined : { cases },
      stopAtFirst: true,
      explain: ({ fault }) => Promise.resolve({ op: '', message: fault }),
    });
    return operations.find((operation) => operation.failure)?.failure?.message;
  } catch (error) {
    if (error instanceof LonghandError && DEVICE_FAILURES.includes(error.code))
      return error.message;
    throw error;
  } finally {
    await rig?.close();
  }
}
