import { Option, type Command } from 'commander';
import { namedPreset, PRESET_NAMES } from '../../firmware-rtl/presets.js';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import type { UnitHardware } from '../../firmware-rtl/units/lib/hardware.js';
import { hardwareOf } from '../../firmware-rtl/units/user/rtl.js';
import { DEFAULT_CASES } from '../../hil-tests/harness/campaign.js';
import { loadUnits } from '../../hil-tests/harness/catalog.js';
import { runMutants, type MutantFate } from '../../hil-tests/mutation/campaign.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import { casesOption, jsonOption, seedOption, wholeNumber, withOption } from './options.js';
import { printJson, Progress } from './output.js';

interface MutateOptions {
  readonly with?: string[];
  readonly unit: string;
  readonly count: number;
  readonly cases?: number;
  readonly seed: number;
  readonly json?: boolean;
}

/** An engine that builds quickly, that cases can fill, and that still has every part. */
const MUTATED_ENGINE = { digitBits: 18, lanes: 3, rows: 8 };

export function addMutate(program: Command): void {
  program
    .command('mutate')
    .description('plant faults in the RTL of a unit or a core, and see which the tests catch')
    .addOption(withOption())
    .addOption(new Option('--unit <name>', 'one of our units').default('vlp').conflicts('with'))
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

function ourUnit(name: string): UnitHardware {
  const presets = [
    namedPreset('default', undefined, MUTATED_ENGINE),
    ...PRESET_NAMES.map((each) => namedPreset(each)),
  ];
  const units = presets.flatMap(({ slots }) => slots.map(({ unit }) => unit));
  const found = units.find((unit) => unit.name === name);
  if (found) return found;
  const names = [...new Set(units.map((unit) => unit.name))].join(', ');
  throw invalidArgument(`there is no unit ${JSON.stringify(name)}; there is ${names}`);
}

async function mutate({
  with: files,
  unit,
  count,
  cases,
  seed,
  json,
}: MutateOptions): Promise<void> {
  const units = await loadUnits(files);
  const hardware = units.length > 0 ? await hardwareOf(units, logToStderr) : [ourUnit(unit)];
  const fates: MutantFate[] = [];
  const progress = new Progress(count);
  await runMutants({ hardware, units, count, cases, seed }, (fate) => {
    progress.update(fates.push(fate), 'faults planted');
    if (json) printJson({ ...fate, killed: fate.killedBy !== undefined });
  }).finally(() => {
    progress.stop();
  });

  if (fates.length === 0)
    throw new LonghandError('BUILD_FAILED', 'no fault could be planted in the RTL and still build');

  const survivors = fates.filter(({ killedBy }) => killedBy === undefined);
  for (const { file, line, kind, before, after } of json ? [] : survivors) {
    console.log(`survived: ${file}:${line} (${kind})\n  - ${before.trim()}\n  + ${after.trim()}`);
  }
  const killed = fates.length - survivors.length;
  (json ? console.error : console.log)(
    `Killed ${killed} of ${fates.length} (${((100 * killed) / fates.length).toFixed(1)}%)`,
  );
}
