import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { PROTOCOL_VERSION } from '../protocol/frames.js';
import { hashOf } from './hash.js';
import { mergeUnits } from './merge-units.js';
import { checkPreset, type Preset } from './preset.js';
import { deviceInfoModule } from './shell/device-info.js';
import { shellFiles } from './shell/shell.js';
import { TOP_MODULE } from './shell/top.js';
import { writeWholeFiles } from './toolchain/whole-file.js';
import { jobFormatOf } from './units/codecs.js';
import { sourceNames, type RtlFile } from './verilog.js';

export const MANIFEST_FILE = 'manifest.json';
export const MANIFEST_FORMAT = 'longhand-rtl-manifest';
export const FILE_LIST = 'files.f';

/** The complete RTL of one preset. */
export interface Design {
  readonly preset: Preset;
  /** In an order that tools accept. */
  readonly files: readonly RtlFile[];
  /** Covers the preset's name and every file but the one that holds the hash. */
  readonly rtlHash: string;
}

export function generateDesign(preset: Preset): Design {
  checkPreset(preset);
  const files = mergeUnits(
    shellFiles(preset),
    preset.slots.map(({ unit }) => unit),
  );
  const rtlHash = hashOf([preset.name, ...files.flatMap(({ name, text }) => [name, text])]);
  return { preset, rtlHash, files: [...files, deviceInfoModule(preset, rtlHash)] };
}

/** Writes the RTL, a file list for tools and a manifest. `command` goes at the top of each file. */
export async function writeDesign(design: Design, folder: string, command: string): Promise<void> {
  const { preset, files, rtlHash } = design;
  const names = sourceNames(files);
  const manifest = {
    format: MANIFEST_FORMAT,
    version: 1,
    preset: preset.name,
    protocolVersion: PROTOCOL_VERSION,
    rtlHash,
    top: TOP_MODULE,
    link: preset.link,
    units: preset.slots.map(({ unit, operandDepth, resultDepth }) => ({
      name: unit.name,
      family: unit.family,
      module: unit.module,
      operandBits: unit.operandBits,
      resultBits: unit.resultBits,
      operandDepth,
      resultDepth,
      parameters: unit.parameters,
      jobFormat: jobFormatOf(unit),
    })),
    files: names,
    headers: files.filter(({ isHeader }) => isHeader).map(({ name }) => name),
    dataFiles: files.filter(({ isData }) => isData).map(({ name }) => name),
  };
  await mkdir(folder, { recursive: true });
  await writeWholeFiles([
    ...files.map(
      ({ name, text, origin }) =>
        [join(folder, name), origin ? text : `// Written by \`${command}\`.\n${text}`] as const,
    ),
    [join(folder, FILE_LIST), `${names.join('\n')}\n`],
    [join(folder, MANIFEST_FILE), `${JSON.stringify(manifest, null, 2)}\n`],
  ]);
}

/** Points a tool's messages at the user's own files rather than at their copies. */
export function withOrigins(message: string, { files }: Pick<Design, 'files'>): string {
  return message.replace(
    /(?<![\w/.-])[\w.-]+(?=:\d)/g,
    (name) => files.find((file) => file.name === name)?.origin ?? name,
  );
}
