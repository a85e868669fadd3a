import { rm } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { buildEmulator } from '../../firmware-rtl/emulator/build.js';
import { generateDesign } from '../../firmware-rtl/generate.js';
import type { Preset } from '../../firmware-rtl/preset.js';
import type { UserUnit } from '../../firmware-rtl/units/user/user-unit.js';
import { LonghandError } from '../../protocol/errors.js';
import { Random } from '../../protocol/random.js';
import { testUnit } from '../harness/campaign.js';
import { Rig } from '../harness/rig.js';
import { applyMutant, shuffledMutants, type Mutant } from './mutants.js';

interface MutationOptions {
  readonly preset: Preset;
  readonly units: readonly UserUnit[];
  readonly count: number;
  readonly cases?: number;
  readonly seed: number;
}

export interface MutantFate extends Mutant {
  /** The fault that the harness reported; unset for a survivor. */
  readonly killedBy?: string;
}

const quiet = (): void => undefined;

/** Plants one fault at a time in the units' RTL, and runs what `longhand test` runs against each. */
export async function runMutants(
  options: MutationOptions,
  report: (fate: MutantFate) => void,
): Promise<void> {
  const { preset, count, seed } = options;
  const flaw = await firstFault(preset, options);
  if (flaw)
    throw new LonghandError('REFUSED', `the RTL fails before any fault is planted: ${flaw}`);

  // A user's unit comes with a wrapper of ours, which is not theirs to answer for.
  const files = preset.slots.flatMap(({ unit }) => {
    const own = unit.files.filter(({ origin }) => origin !== undefined);
    return own.length > 0
      ? own
      : [...new Map(unit.files.map((file) => [file.name, file])).values()];
  });
  const mutants = shuffledMutants(files, new Random(seed));
  let wanted = count;
  const work = async (): Promise<void> => {
    for (let mutant; wanted > 0 && (mutant = mutants.shift());) {
      wanted--;
      const planted = mutant;
      const slots = preset.slots.map((slot) => ({
        ...slot,
        unit: { ...slot.unit, files: slot.unit.files.map((file) => applyMutant(file, planted)) },
      }));
      const executable = await buildEmulator(
        generateDesign({ ...preset, slots }),
        quiet,
        'brief',
      ).catch(() => undefined);
      // A mutant that does not compile shows nothing about the tests, so another replaces it.
      if (!executable) wanted++;
      if (!executable) continue;
      try {
        const killedBy = await firstFault({ ...preset, slots }, options);
        report({
          ...mutant,
          file: files.find(({ name }) => name === planted.file)?.origin ?? mutant.file,
          killedBy,
        });
      } finally {
        await rm(dirname(executable), { recursive: true, force: true });
      }
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}

async function firstFault(
  preset: Preset,
  { units, cases, seed }: MutationOptions,
): Promise<string | undefined> {
  let rig: Rig | undefined;
  try {
    rig = await Rig.open({
      device: 'sim',
      preset,
      units,
      powerUpSeed: seed,
      log: quiet,
      emulator: { flavour: 'brief' },
    });
    for (const unit of rig.unitNames) {
      const { operations } = await testUnit(rig, unit, {
        seed,
        extent: cases === undefined ? undefined : { cases },
        stopAtFirst: true,
        explain: ({ fault }) => Promise.resolve({ op: '', message: fault }),
      });
      const failure = operations.find((operation) => operation.failure)?.failure;
      if (failure) return failure.message;
    }
    return undefined;
  } catch (error) {
    if (error instanceof LonghandError && error.code === 'CONTRACT_VIOLATION') return error.message;
    throw error;
  } finally {
    await rig?.close();
  }
}
