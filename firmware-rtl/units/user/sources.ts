import { dirname } from 'node:path';
import { codeOf, mapStrings } from '../../verilog-text.js';
import { freeName, type RtlFile } from '../../verilog.js';
import type { BuildValue } from './build-inputs.js';
import { DataFiles } from './data-files.js';
import { Headers } from './headers.js';
import type { SourceList } from './source-list.js';
import { plainName, type UserFiles } from './user-files.js';

/** A copy of a user's file. The one that holds a description's defines has no `origin`. */
export type SourceFile = RtlFile;

export interface FlatSources {
  readonly files: SourceFile[];
  /** Those that name data files name the copies. */
  readonly parameters: Record<string, BuildValue>;
}

/**
 * Copies a unit's sources, headers and data files for one flat folder, and points each mention of a
 * file at its copy. So the design's hash covers them all, and it builds anywhere.
 */
export function readSources(
  unitName: string,
  list: SourceList,
  parameters: Readonly<Record<string, BuildValue>>,
  userFiles: UserFiles,
): FlatSources {
  const headers = new Headers(list, userFiles);
  const names = new Map<string, string>();
  for (const path of new Set([...list.sources, ...headers.paths])) {
    const [name, prefix] = list.sources.includes(path)
      ? [plainName(path), plainName(dirname(path))]
      : [`${unitName}_${plainName(path)}`, unitName];
    names.set(path, freeName(name, prefix, [...names.values()]));
  }
  const data = new DataFiles(list, userFiles, [...names.values()]);
  const readsData = [...names.keys()].some((path) => userFiles.read(path).includes('$readmem'));

  const withCopiesNamed = (text: string, from?: string): string =>
    mapStrings(text, (written, before) => {
      const header = /`define\s+\w+\s+$/.test(before) && headers.namedByMacros.get(written);
      if (header) return names.get(header) ?? written;
      if (!readsData || /(`include\s*|\$(fopen|writemem.|dumpfile)\s*\(\s*)$/.test(before))
        return written;
      return data.nameFor(written, from, /\$readmem.\s*\(\s*$/.test(before)) ?? written;
    });
  const copyOf = (path: string): SourceFile => {
    const original = userFiles.read(path);
    const included = (headers.inclusions.get(path) ?? []).reduceRight(
      (text, { start, end, path: header }) =>
        `${text.slice(0, start)}"${names.get(header)}"${text.slice(end)}`,
      original,
    );
    const text = withCopiesNamed(included, path);
    const file = { name: names.get(path) ?? '', origin: path, macros: headers.macrosBehind(text) };
    return list.sources.includes(path)
      ? { ...file, text: withImplicitNetsRestored(text) }
      : { ...file, text, isHeader: true };
  };

  const headerPaths = [...headers.inclusions.keys()].filter((path) => !list.sources.includes(path));
  const copies = [...list.sources, ...headerPaths].map(copyOf);
  const defines = [...list.defines].map(([name, body]) => `\`define ${name} ${body}\n`).join('');
  const definesFile = {
    name: `lh_${unitName}_defines.sv`,
    text: `// The defines of ${unitName}.\n\n${withCopiesNamed(defines)}`,
  };
  const values = Object.entries(parameters).map(([name, value]): [string, BuildValue] => [
    name,
    (readsData && typeof value === 'string' && data.nameFor(value)) || value,
  ]);
  const dataCopies = [...data.names].map(([origin, name]) => ({
    name,
    origin,
    text: userFiles.read(origin),
    isData: true,
  }));
  return {
    files: [...(defines ? [definesFile] : []), ...copies, ...dataCopies],
    parameters: Object.fromEntries(values),
  };
}

/** `default_nettype none` would otherwise hold in every file that a tool reads after this one. */
function withImplicitNetsRestored(text: string): string {
  const last = codeOf(text)
    .match(/`(default_nettype\s+\w+|resetall)/g)
    ?.at(-1);
  return last?.endsWith('none') ? `${text}\n\`default_nettype wire\n` : text;
}

/** A source of plain Verilog that uses SystemVerilog's keywords as names. Its lines keep their numbers. */
export function asVerilog2005(file: SourceFile): SourceFile {
  const unlessYosys = (directive: string): string => `\`ifndef YOSYS ${directive} \`endif`;
  const [begin, end] = ['`begin_keywords "1364-2005"', '`end_keywords'].map(unlessYosys);
  return { ...file, isVerilog2005: true, text: `${begin} ${file.text}\n${end}\n` };
}
