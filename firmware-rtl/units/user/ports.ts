import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { LonghandError, messageOf } from '../../../protocol/errors.js';
import { hashOf } from '../../hash.js';
import { cachedFolder } from '../../toolchain/cache.js';
import { runTool, type Log } from '../../toolchain/run.js';
import { requireVerilator } from '../../toolchain/verilator.js';

export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

export interface FoundPort {
  readonly name: string;
  readonly direction: string;
  readonly bits: number;
}

const DIRECTIONS: Record<string, string> = { IN: 'input', OUT: 'output', INOUT: 'inout' };

/** Has Verilator elaborate the module where it lies, so that errors name the user's own files. */
export async function portsOf(
  module: string,
  sources: readonly SourceFile[],
  log: Log,
): Promise<FoundPort[]> {
  const hash = hashOf([module, ...sources.map(({ text }) => text)]);
  const entry = await cachedFolder(`ports-${hash.slice(0, 20)}`, log, async (folder) => {
    const { command, env } = await requireVerilator(log);
    const model = join(folder, 'model');
    const args = [
      '--cc',
      '-Wno-fatal',
      '--no-timing',
      '--prefix',
      'Vunit',
      '--top-module',
      module,
      '--Mdir',
      model,
    ];
    await runTool(command, [...args, ...sources.map(({ path }) => path)], { env, warn: log }).catch(
      (cause: unknown) => {
        const said = messageOf(cause).split('\n').slice(1).join('\n');
        throw new LonghandError(
          'BUILD_FAILED',
          `Verilator cannot build ${module} from ${sources[0]?.path}:\n${said}`,
          { cause },
        );
      },
    );
    // The model's header is the one list of ports that every Verilator 5 writes alike.
    const header = await readFile(join(model, 'Vunit.h'), 'utf8');
    const ports = [...header.matchAll(/VL_(INOUT|IN|OUT)\w*\(&?(\w+),(\d+),(\d+)/g)].map(
      ([, way = '', name, high, low]) => ({
        name,
        direction: DIRECTIONS[way],
        bits: Math.abs(Number(high) - Number(low)) + 1,
      }),
    );
    await rm(model, { recursive: true });
    await writeFile(join(folder, 'ports.json'), JSON.stringify(ports));
  });
  return JSON.parse(await readFile(join(entry, 'ports.json'), 'utf8')) as FoundPort[];
}

/** `file:line` of the module's declaration or, after it, of a name's first use. */
export function placeOf(module: string, sources: readonly SourceFile[], name?: string): string {
  for (const { path, text } of sources) {
    const code = text.replace(/\/\/.*|\/\*[^]*?\*\//g, (comment) => comment.replace(/./g, ' '));
    const start = code.search(new RegExp(`\\bmodule\\s+${module}\\b`));
    if (start < 0) continue;
    const offset = name ? Math.max(0, code.slice(start).search(new RegExp(`\\b${name}\\b`))) : 0;
    return `${path}:${code.slice(0, start + offset).split('\n').length}`;
  }
  return sources[0]?.path ?? module;
}
