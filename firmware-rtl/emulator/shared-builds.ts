// The C++ that is compiled once and cached for many emulators.
import { readdirSync, readFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hashOf } from '../hash.js';
import type { Compiler } from '../toolchain/compiler.js';
import { cachedBuild, readPrerequisites, type Input } from '../toolchain/inputs.js';
import { runTool, type Log } from '../toolchain/run.js';
import type { Verilator } from '../toolchain/verilator.js';
import { COMPILER_FLAGS } from './flavours.js';

export const BENCH_FOLDER = fileURLToPath(new URL('.', import.meta.url));

export interface Tools {
  readonly verilator: Verilator;
  readonly compiler: Compiler;
  readonly log: Log;
}

export function benchTexts(): string[] {
  return readdirSync(BENCH_FOLDER)
    .filter((name) => /\.(cpp|h|sv)$/.test(name))
    .sort()
    .map((name) => readFileSync(join(BENCH_FOLDER, name), 'utf8'));
}

export function runCompiler(
  { compiler, verilator }: Tools,
  cwd: string,
  args: readonly string[],
): Promise<string> {
  const include = join(verilator.root, 'include');
  return runTool(
    compiler.command,
    [...COMPILER_FLAGS, '-I', include, '-I', join(include, 'vltstd'), ...args],
    { cwd },
  );
}

/** Of the files that a compiler read, those that a cache's key does not cover. */
export function inputsAmong(paths: readonly string[], { verilator }: Tools): Input[] {
  // The testbench's text is in every key, wherever the package lies.
  return [...new Set(paths)]
    .filter((path) => !path.startsWith(BENCH_FOLDER))
    .map((path) => ({ path, isTool: path.startsWith(verilator.root) }));
}

interface SharedBuild {
  readonly name: string;
  /** What decides the result, apart from the tools and the files that they read. */
  readonly key: readonly string[];
  /** Written to the build's folder first, by name. */
  readonly files?: Readonly<Record<string, string>>;
  readonly args: readonly string[];
}

/** Runs the compiler in a cache entry, and returns that folder. */
function sharedBuild({ name, key, files = {}, args }: SharedBuild, tools: Tools): Promise<string> {
  const { verilator, compiler, log } = tools;
  const versions = [verilator.root, verilator.version, compiler.version];
  const hash = hashOf([...versions, ...COMPILER_FLAGS, ...key, ...Object.values(files)]);
  return cachedBuild(`${name}-${hash.slice(0, 20)}`, log, async (draft) => {
    for (const [file, text] of Object.entries(files)) await writeFile(join(draft, file), text);
    await runCompiler(tools, draft, [...args, '-MMD', '-MF', 'read.d']);
    return inputsAmong(await readPrerequisites('read.d', draft), tools);
  });
}

/** The object file of one source of Verilator's own library. */
export async function runtimeObject(
  name: string,
  searchFlags: readonly string[],
  tools: Tools,
): Promise<string> {
  const source = join(tools.verilator.root, 'include', `${name}.cpp`);
  const args = ['-O1', ...searchFlags, '-c', source];
  return join(await sharedBuild({ name, key: [], args }, tools), `${name}.o`);
}

/**
 * The flags that have g++ load `verilated.h` precompiled, which halves a small build. `flags` must
 * hold that build's -O. Clang gets none, since it refuses such a file once its folder is renamed.
 */
export async function precompiledHeader(flags: readonly string[], tools: Tools): Promise<string[]> {
  if (!tools.compiler.isGcc) return [];
  const build = {
    name: 'verilated_h',
    key: flags,
    files: { 'first.h': '#include "verilated.h"\n' },
    args: [...flags, '-x', 'c++-header', 'first.h', '-o', 'first.h.gch'],
  };
  // Without -fpch-deps, the list of files read would lack those behind the header.
  return ['-include', join(await sharedBuild(build, tools), 'first.h'), '-fpch-deps'];
}

/** The testbench's object file. Of the model it sees only `header`, which holds the pins. */
export async function benchObject(
  header: { readonly name: string; readonly text: string },
  flags: readonly string[],
  tools: Tools,
): Promise<string> {
  const build = {
    name: 'emulator_bench',
    key: [...flags, ...benchTexts()],
    files: { [header.name]: header.text },
    args: [...flags, '-I', '.', '-c', join(BENCH_FOLDER, 'bench.cpp')],
  };
  return join(await sharedBuild(build, tools), 'bench.o');
}
