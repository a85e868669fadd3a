import { readdirSync, readFileSync } from 'node:fs';
import { copyFile, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LonghandError, messageOf } from '../../protocol/errors.js';
import { FILE_LIST, writeDesign, type Design } from '../generate.js';
import { hashOf } from '../hash.js';
import { TOP_MODULE } from '../shell/top.js';
import { cachedFolder, isCached } from '../toolchain/cache.js';
import { requireCompiler, type Compiler } from '../toolchain/compiler.js';
import { runTool, type Log } from '../toolchain/run.js';
import { requireVerilator, type Verilator } from '../toolchain/verilator.js';

const BENCH_FOLDER = fileURLToPath(new URL('.', import.meta.url));
const EXECUTABLE = 'emulator';

const CHECKER = 'lh_contract_checker.sv';

// Warnings in a user's RTL are shown when its ports are read, and do not stop the build.
const VERILATOR_FLAGS = [
  '--cc',
  '-O3',
  '--x-assign',
  'fast',
  '--x-initial',
  'unique',
  '--no-timing',
  '-Wno-fatal',
];
const COMPILER_FLAGS = ['-std=c++17', '-w', '-pthread', '-faligned-new'];
const RUNTIME_SOURCES = ['verilated', 'verilated_threads'];

const FLAVOURS = {
  fast: { verilator: [], compiler: ['-O2'], runtime: [] },
  /** Builds in half the time, for an emulator that runs only once. */
  brief: { verilator: [], compiler: ['-O0'], runtime: [] },
  waveform: {
    verilator: ['--trace'],
    compiler: ['-O0', '-DVM_TRACE=1'],
    runtime: ['verilated_vcd_c'],
  },
  coverage: {
    verilator: ['--coverage-line', '--coverage-toggle'],
    compiler: ['-O1', '-DVM_COVERAGE=1'],
    runtime: ['verilated_cov'],
  },
} satisfies Record<string, Record<'verilator' | 'compiler' | 'runtime', string[]>>;

export type Flavour = keyof typeof FLAVOURS;

/** The path of the design's emulator, built now unless the cache has it. */
export async function buildEmulator(
  design: Design,
  log: Log,
  flavour: Flavour = 'fast',
): Promise<string> {
  const folder = await cachedFolder(cacheEntry(design, flavour), log, async (work) => {
    const compiler = await requireCompiler(log);
    const verilator = await requireVerilator(log);
    const { name, link } = design.preset;
    log(
      `Building the emulator (preset ${name}, ${link.kind} link${flavour === 'fast' ? '' : `, for ${flavour}`}); this happens once`,
    );
    const started = performance.now();
    await compile(design, flavour, work, verilator, compiler, log);
    log(`Built the emulator in ${((performance.now() - started) / 1000).toFixed(1)} s`);
  });
  return join(folder, EXECUTABLE);
}

export function isEmulatorBuilt(design: Design): boolean {
  return isCached(cacheEntry(design, 'fast'));
}

// The tools' versions are left out: a built emulator needs neither, and starts sooner unasked.
function cacheEntry(design: Design, flavour: Flavour): string {
  const bench = readdirSync(BENCH_FOLDER)
    .filter((name) => /\.(cpp|h|sv)$/.test(name))
    .sort()
    .map((name) => readFileSync(join(BENCH_FOLDER, name), 'utf8'));
  const hash = hashOf([
    ...design.files.map((file) => file.text),
    ...bench,
    ...VERILATOR_FLAGS,
    ...COMPILER_FLAGS,
    JSON.stringify(FLAVOURS[flavour]),
    process.platform,
    process.arch,
  ]);
  return `emulator-${design.preset.name}-${design.preset.link.kind}-${hash.slice(0, 20)}`;
}

// Calling the compiler directly spares users `make`, and lets every build share one runtime.
async function compile(
  design: Design,
  flavour: Flavour,
  work: string,
  verilator: Verilator,
  compiler: Compiler,
  log: Log,
): Promise<void> {
  const rtl = join(work, 'rtl');
  const model = join(work, 'model');
  const include = join(verilator.root, 'include');
  const compileIn = (cwd: string, ...args: string[]): Promise<string> =>
    runTool(
      compiler.command,
      [...COMPILER_FLAGS, '-I', include, '-I', join(include, 'vltstd'), ...args],
      { cwd },
    );

  const flags = FLAVOURS[flavour];

  const buildRuntime = async (): Promise<string[]> => {
    const hash = hashOf([
      verilator.root,
      verilator.version,
      compiler.version,
      ...COMPILER_FLAGS,
    ]).slice(0, 20);
    const objects: string[] = [];
    for (const name of [...RUNTIME_SOURCES, ...flags.runtime]) {
      const folder = await cachedFolder(`${name}-${hash}`, log, async (draft) => {
        await compileIn(draft, '-O1', '-c', join(include, `${name}.cpp`));
      });
      objects.push(join(folder, `${name}.o`));
    }
    return objects;
  };

  const buildModel = async (): Promise<void> => {
    await writeDesign(design, rtl, 'longhand sim');
    await copyFile(join(BENCH_FOLDER, CHECKER), join(rtl, CHECKER));
    const args = [
      ...VERILATOR_FLAGS,
      ...flags.verilator,
      '--top-module',
      TOP_MODULE,
      '--Mdir',
      '../model',
    ];
    await runTool(verilator.command, [...args, '-f', FILE_LIST, CHECKER], {
      cwd: rtl,
      env: verilator.env,
    }).catch((cause: unknown) => {
      throw new LonghandError('BUILD_FAILED', withOrigins(messageOf(cause), design), { cause });
    });
    await staggerMemories(join(model, `V${TOP_MODULE}___024root.h`));
    // One translation unit parses Verilator's headers once, and lets the bench inline the model.
    const sources = (await readdir(model)).filter((name) => name.endsWith('.cpp'));
    const includes = [...sources, 'bench.cpp'].map((name) => `#include "${name}"\n`);
    await writeFile(join(model, 'all.cc'), includes.join(''));
    const pins = `-DLONGHAND_PINS_HEADER="${design.preset.link.kind}_pins.h"`;
    await compileIn(model, ...flags.compiler, '-I', '.', '-I', BENCH_FOLDER, pins, '-c', 'all.cc');
  };

  // Both must end before a failure is reported, or the folder would be removed under a compiler.
  const runtime = buildRuntime();
  const compiled = buildModel();
  await Promise.allSettled([runtime, compiled]);
  await compiled;
  const objects = await runtime;
  await compileIn(work, '-o', EXECUTABLE, join(model, 'all.o'), ...objects);
  await rm(model, { recursive: true });
}

/**
 * The lanes' memories are a power of two long and are read at one address, so side by side they
 * would all fall in one set of the processor's cache. A cache line between them prevents that.
 */
async function staggerMemories(header: string): Promise<void> {
  const text = await readFile(header, 'utf8');
  const staggered = text.replace(
    /^ *VlUnpacked<.*> (\w+__DOT__memory);$/gm,
    '$&\nchar $1_gap[64];',
  );
  await writeFile(header, staggered);
}

/** Points a tool's messages at the user's own files rather than at their copies. */
export function withOrigins(message: string, { files }: Design): string {
  return message.replace(
    /(?<![\w/.-])[\w.-]+(?=:\d)/g,
    (name) => files.find((file) => file.name === name)?.origin ?? name,
  );
}
