import { mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { LonghandError, messageOf } from '../../../protocol/errors.js';
import { withOrigins } from '../../generate.js';
import { hashOf } from '../../hash.js';
import { cachedBuild, readVerilatorSources } from '../../toolchain/inputs.js';
import { runTool, type Log } from '../../toolchain/run.js';
import { requireVerilator } from '../../toolchain/verilator.js';
import { sourceNames } from '../../verilog.js';
import type { SourceFile } from './sources.js';

export interface FoundPort {
  readonly name: string;
  readonly direction: 'input' | 'output' | 'inout';
  /** Of all its elements together. */
  readonly bits: number;
  readonly signed: boolean;
  /** The bounds of each unpacked dimension, as declared. */
  readonly unpacked?: readonly (readonly [left: number, right: number])[];
}

const DIRECTIONS: Record<string, string> = { IN: 'input', OUT: 'output', INOUT: 'inout' };

/** Has Verilator elaborate the module alone. Its messages name the user's own files. */
export async function portsOf(
  module: string,
  files: readonly SourceFile[],
  log: Log,
  flags: readonly string[] = [],
): Promise<FoundPort[]> {
  const hash = hashOf([
    module,
    'signed',
    ...flags,
    ...files.flatMap(({ name, text }) => [name, text]),
  ]);
  const entry = await cachedBuild(`unit-ports-${hash.slice(0, 20)}`, log, async (folder) => {
    const { command, env, root } = await requireVerilator(log);
    const cwd = join(folder, 'rtl');
    const model = join(cwd, 'model');
    await mkdir(cwd);
    for (const { name, text } of files) await writeFile(join(cwd, name), text);
    const args = [
      ...['--cc', '-Wno-fatal', '--no-timing', '--prefix', 'Vunit', '--Mdir', 'model'],
      ...['--top-module', module, ...flags, ...new Set(sourceNames(files))],
    ];
    const warn: Log = (text) => {
      log(withOrigins(text, { files }));
    };
    await runTool(command, args, { cwd, env, warn }).catch((cause: unknown) => {
      const said = withOrigins(messageOf(cause).split('\n').slice(1).join('\n'), { files });
      const message = `Verilator cannot build ${module} from ${files[0]?.origin}:\n${said}`;
      throw new LonghandError('BUILD_FAILED', message, { cause });
    });
    // The model's header is the one list of ports that every Verilator 5 writes alike.
    const header = await readFile(join(model, 'Vunit.h'), 'utf8');
    const ports = [...header.matchAll(/VL_(INOUT|IN|OUT)\w*\(&?(\w+),(\d+),(\d+)/g)].map(
      ([, way = '', name, high, low]) => ({
        name,
        direction: DIRECTIONS[way],
        bits: Math.abs(Number(high) - Number(low)) + 1,
        signed: false,
      }),
    );
    const read = await readVerilatorSources('model/Vunit__verFiles.dat', cwd);
    await rm(cwd, { recursive: true });
    await writeFile(join(folder, 'ports.json'), JSON.stringify(ports));
    return read.map((path) => ({ path, isTool: path.startsWith(root) }));
  });
  return JSON.parse(await readFile(join(entry, 'ports.json'), 'utf8')) as FoundPort[];
}

/** `file:line` of the module's declaration or, after it, of a name's first use. */
export function placeOf(module: string, sources: readonly SourceFile[], name?: string): string {
  for (const { origin, text } of sources) {
    const code = text.replace(/\/\/.*|\/\*[^]*?\*\//g, (comment) => comment.replace(/./g, ' '));
    const start = code.search(new RegExp(`\\bmodule\\s+${module}\\b`));
    if (start < 0) continue;
    const offset = name ? Math.max(0, code.slice(start).search(new RegExp(`\\b${name}\\b`))) : 0;
    return `${origin}:${code.slice(0, start + offset).split('\n').length}`;
  }
  return sources[0]?.origin ?? module;
}
