import { readdir, readFile, rm } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { Option, type Command } from 'commander';
import {
  FILE_LIST,
  generateDesign,
  MANIFEST_FILE,
  MANIFEST_FORMAT,
  writeDesign,
  type Design,
} from '../../firmware-rtl/generate.js';
import type { LinkHardware, Preset } from '../../firmware-rtl/preset.js';
import { linkHardware, namedPreset, presetOfUnits } from '../../firmware-rtl/presets.js';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import { hardwareOf } from '../../firmware-rtl/units/user/rtl.js';
import { loadUnits } from '../../hil-tests/harness/catalog.js';
import { fileError, invalidArgument } from '../../protocol/errors.js';
import {
  baudOption,
  jsonOption,
  linkOption,
  presetOption,
  wholeNumber,
  withOption,
} from './options.js';
import { printJson } from './output.js';

interface GenerateOptions {
  readonly preset: string;
  readonly with?: string[];
  readonly link: LinkHardware['kind'];
  readonly baud?: number;
  readonly clockHz?: number;
  readonly digitBits?: number;
  readonly lanes?: number;
  readonly rows?: number;
  readonly json?: boolean;
}

export function addGenerate(program: Command): void {
  const size = (flags: string, description: string): Option =>
    new Option(flags, description).argParser(wholeNumber(1));
  program
    .command('generate')
    .description("write a preset's SystemVerilog and its manifest into a folder")
    .argument('[folder]', 'where to write', 'rtl')
    .addOption(presetOption())
    .addOption(withOption().conflicts(['preset', 'digitBits', 'lanes', 'rows']))
    .addOption(linkOption().default('dma'))
    .addOption(baudOption())
    .addOption(size('--clock-hz <rate>', 'the clock that the UART divides (default: 75000000)'))
    .addOption(size('--digit-bits <count>', "replace the VLP engine's digit width"))
    .addOption(size('--lanes <count>', "replace the VLP engine's number of lanes"))
    .addOption(size('--rows <count>', "replace the depth of each lane's memory"))
    .addOption(jsonOption())
    .action(generate);
}

async function generate(folder: string, options: GenerateOptions): Promise<void> {
  const design = generateDesign(await presetFrom(options));
  try {
    const outdated = await outdatedOutput(folder, design);
    await writeDesign(design, folder, commandFor(options));
    await Promise.all(outdated.map((name) => rm(join(folder, name), { force: true })));
  } catch (cause) {
    throw fileError(`cannot write to ${folder}`, cause);
  }
  const { files, rtlHash } = design;
  if (options.json) printJson({ folder, preset: design.preset.name, files: files.length, rtlHash });
  else {
    const data = files.filter(({ isData }) => isData).map(({ name }) => name);
    const written = [`${files.length - data.length} SystemVerilog files`, ...data, FILE_LIST];
    console.log(`Wrote ${written.join(', ')} and ${MANIFEST_FILE} to ${folder}`);
  }
}

async function presetFrom(options: GenerateOptions): Promise<Preset> {
  const { preset, link, baud, clockHz, digitBits, lanes, rows } = options;
  if (link !== 'uart' && (baud ?? clockHz) !== undefined) {
    throw invalidArgument('--baud and --clock-hz need --link uart');
  }
  const pins = linkHardware(link, baud, clockHz);
  if (!options.with) return namedPreset(preset, pins, { digitBits, lanes, rows });
  return presetOfUnits(await hardwareOf(await loadUnits(options.with), logToStderr), pins);
}

/** The command for the files' headers. Only checked values go in, since it reaches the Verilog. */
function commandFor(options: GenerateOptions): string {
  const { with: files, preset, link, baud, clockHz, digitBits, lanes, rows } = options;
  const flags = {
    ...(files ? { with: 'YOUR_UNIT.ts' } : { preset }),
    link,
    baud,
    'clock-hz': clockHz,
    'digit-bits': digitBits,
    lanes,
    rows,
  };
  const given = Object.entries(flags).filter(([, value]) => value !== undefined);
  return ['longhand generate', ...given.map(([flag, value]) => `--${flag} ${value}`)].join(' ');
}

/** What an earlier run wrote and this one will not. It refuses to replace anything of another's. */
async function outdatedOutput(folder: string, { files }: Design): Promise<string[]> {
  const present = await readdir(folder).catch((): string[] => []);
  const earlier = await filesOfManifest(join(folder, MANIFEST_FILE));
  const wanted = [MANIFEST_FILE, FILE_LIST, ...files.map((file) => file.name)];
  const foreign = wanted.find((name) => present.includes(name) && !earlier.includes(name));
  if (foreign) throw new Error(`it holds a ${foreign} that Longhand did not write`);
  return earlier.filter((name) => !wanted.includes(name));
}

async function filesOfManifest(path: string): Promise<string[]> {
  try {
    const {
      format,
      files,
      headers = [],
      dataFiles = [],
    } = JSON.parse(await readFile(path, 'utf8')) as {
      format: string;
      files: string[];
      headers?: string[];
      dataFiles?: string[];
    };
    return format === MANIFEST_FORMAT
      ? [
          MANIFEST_FILE,
          FILE_LIST,
          ...[...files, ...headers, ...dataFiles].map((name) => basename(name)),
        ]
      : [];
  } catch {
    return [];
  }
}
