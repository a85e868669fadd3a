import { Option, type Command } from 'commander';
import { namedPreset } from '../../firmware-rtl/presets.js';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import { DEFAULT_CASES } from '../../hil-tests/harness/campaign.js';
import { loadUnits, presetOfUserUnits } from '../../hil-tests/harness/catalog.js';
import { runMutants, type MutantFate } from '../../hil-tests/mutation/campaign.js';
import { casesOption, jsonOption, seedOption, wholeNumber, withOption } from './options.js';
import { printJson, Progress } from './output.js';

interface MutateOptions {
  readonly with?: string[];
  readonly count: number;
  readonly cases: number;
  readonly seed: number;
  readonly json?: boolean;
}

/** Quick to build, small enough for cases to fill, and wide enough for every part to be there. */
const MUTATED_ENGINE = { digitBits: 18, lanes: 3, rows: 8 };

export function addMutate(program: Command): void {
  program
    .command('mutate')
    .description(
      "plant faults in the VLP engine's RTL, or in your own, and see which the tests catch",
    )
    .addOption(withOption())
    .addOption(
      new Option('--count <number>', 'how many faults to plant')
        .default(120)
        .argParser(wholeNumber(1)),
    )
    .addOption(casesOption(DEFAULT_CASES))
    .addOption(seedOption())
    .addOption(jsonOption())
    .action(mutate);
}

async function mutate({ with: files, count, cases, seed, json }: MutateOptions): Promise<void> {
  const units = await loadUnits(files);
  const link = { kind: 'dma' } as const;
  const preset =
    units.length > 0
      ? await presetOfUserUnits(units, link, logToStderr)
      : namedPreset('default', link, MUTATED_ENGINE);
  const fates: MutantFate[] = [];
  const progress = new Progress(count);
  await runMutants({ preset, units, count, cases, seed }, (fate) => {
    progress.update(fates.push(fate), 'faults planted');
    if (json) printJson({ ...fate, killed: fate.killedBy !== undefined });
  }).finally(() => {
    progress.stop();
  });

  const survivors = fates.filter(({ killedBy }) => killedBy === undefined);
  for (const { file, line, kind, before, after } of json ? [] : survivors) {
    console.log(`survived: ${file}:${line} (${kind})\n  - ${before.trim()}\n  + ${after.trim()}`);
  }
  const killed = fates.length - survivors.length;
  (json ? console.error : console.log)(
    `Killed ${killed} of ${fates.length} (${((100 * killed) / Math.max(1, fates.length)).toFixed(1)}%)`,
  );
}
