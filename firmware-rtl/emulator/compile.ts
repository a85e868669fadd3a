import { readdir, readFile, rm, stat, writeFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { Design } from '../generate.js';
import { readPrerequisites, readVerilatorSources, type Input } from '../toolchain/inputs.js';
import { isUsersDesign, settingsOf, type Flavour } from './flavours.js';
import { FST_HEADER_FLAGS, requireFstLibraries } from './fst-libraries.js';
import {
  BENCH_FOLDER,
  benchObject,
  inputsAmong,
  precompiledHeader,
  runCompiler,
  runtimeObject,
  type Tools,
} from './shared-builds.js';
import { train } from './training.js';
import { MODEL, translate } from './translate.js';

export const EXECUTABLE = 'emulator';
const RUNTIME_SOURCES = ['verilated', 'verilated_threads'];
/** They come first in each translation unit of the model. */
const PRELUDE = ['data_files.h', 'core_waveform.h'];
/** Another compiler is worth its start for this much C++, which takes it about a second. */
const BYTES_PER_COMPILER = 400_000;

interface Build {
  /** The folder of the model's C++. */
  readonly model: string;
  readonly flags: readonly string[];
  /** Settles once the model is written, to the flags that the testbench needs besides. */
  readonly translated: Promise<readonly string[]>;
  readonly tools: Tools;
}

/**
 * Builds the emulator in `work`, and returns the files that the compilers read. Calling them
 * directly spares users `make`, and lets every build share one runtime.
 */
export async function compile(
  design: Design,
  flavour: Flavour,
  work: string,
  tools: Tools,
): Promise<Input[]> {
  const { typicalRequest, link } = design.preset;
  const { compiler: flags, runtime } = settingsOf(design, flavour);
  const model = join(work, 'model');
  const isUsers = isUsersDesign(design);
  // Most of a design is idle in any cycle, so profile-guided optimisation gains a quarter.
  const isTrained = flavour === 'fast' && link.kind === 'dma' && tools.compiler.isGcc && !isUsers;
  const trainingRequest = isTrained ? typicalRequest : undefined;
  const profiling = trainingRequest ? ['-fprofile-generate'] : [];
  const libraries = flavour === 'fst' ? await requireFstLibraries(tools, work) : [];

  const translated = translate(design, flavour, work, tools.verilator);
  const build = { model, flags, translated, tools };
  const [objects, runtimeObjects] = await allEnded([
    isUsers ? compileInParts(build) : compileWhole(build, profiling),
    compileRuntime([...RUNTIME_SOURCES, ...runtime], tools),
  ]);
  const linkEmulator = (extra: readonly string[]): Promise<string> =>
    runCompiler(tools, model, [
      ...[...extra, '-o', join(work, EXECUTABLE)],
      ...[...objects, ...runtimeObjects, ...libraries],
    ]);
  await linkEmulator(profiling);
  if (trainingRequest) {
    await train(join(work, EXECUTABLE), trainingRequest);
    await compileWhole(build, ['-fprofile-use', '-fprofile-partial-training']);
    await linkEmulator([]);
  }

  const rules = (await readdir(model)).filter((name) => name.endsWith('.cc.d'));
  const read = await Promise.all([
    readVerilatorSources(`../model/${MODEL}__verFiles.dat`, join(work, 'rtl')),
    ...rules.map((rule) => readPrerequisites(rule, model)),
  ]);
  await rm(model, { recursive: true });
  return inputsAmong(read.flat(), tools);
}

/** As `Promise.all`, but a failure waits for the rest, lest a folder be removed under a compiler. */
async function allEnded<Steps extends Promise<unknown>[]>(
  steps: [...Steps],
): Promise<{ [Index in keyof Steps]: Awaited<Steps[Index]> }> {
  await Promise.allSettled(steps);
  return Promise.all(steps);
}

async function compileRuntime(names: readonly string[], tools: Tools): Promise<string[]> {
  const objects: string[] = [];
  for (const name of names) objects.push(await runtimeObject(name, FST_HEADER_FLAGS, tools));
  return objects;
}

/** One translation unit parses Verilator's headers once, and lets the testbench inline the model. */
async function compileWhole(build: Build, profiling: readonly string[]): Promise<string[]> {
  const flags = [...build.flags, ...(await build.translated), ...profiling];
  const sources = await sourcesOf(build.model);
  return [await compileUnit('all', [...sources, 'bench.cpp'], flags, build)];
}

/** For a design that is built at every save: only the model is compiled, on as many cores as help. */
async function compileInParts(build: Build): Promise<string[]> {
  const { model, flags, translated, tools } = build;
  // Only the testbench needs VM_TRACE. Without it, one precompiled header fits every flavour.
  const modelFlags = flags.filter((flag) => !flag.startsWith('-DVM_TRACE'));
  const optimisation = flags.filter((flag) => flag.startsWith('-O'));
  const [header, benchFlags] = await allEnded([precompiledHeader(optimisation, tools), translated]);
  const name = `${MODEL}.h`;
  const pins = { name, text: await readFile(join(model, name), 'utf8') };
  const parts = await balancedParts(model);
  return allEnded([
    benchObject(pins, [...flags, ...benchFlags], tools),
    ...parts.map((sources, index) =>
      compileUnit(`part${index}`, sources, [...modelFlags, ...header], build),
    ),
  ]);
}

async function sourcesOf(model: string): Promise<string[]> {
  return (await readdir(model)).filter((name) => name.endsWith('.cpp'));
}

/** Deals the model's sources, largest first, each to the part that has the least so far. */
async function balancedParts(model: string): Promise<string[][]> {
  const sources = await Promise.all(
    (await sourcesOf(model)).map(async (name) => {
      const { size } = await stat(join(model, name));
      return { name, size };
    }),
  );
  const total = sources.reduce((sum, { size }) => sum + size, 0);
  const length = Math.min(availableParallelism(), Math.ceil(total / BYTES_PER_COMPILER));
  const parts = Array.from({ length }, () => ({ names: [] as string[], size: 0 }));
  for (const { name, size } of sources.sort((a, b) => b.size - a.size)) {
    const least = parts.reduce((one, other) => (other.size < one.size ? other : one));
    least.names.push(name);
    least.size += size;
  }
  return parts.map(({ names }) => names).filter((names) => names.length > 0);
}

/** Compiles `sources` as one translation unit, and returns its object file. */
async function compileUnit(
  name: string,
  sources: readonly string[],
  flags: readonly string[],
  { model, tools }: Build,
): Promise<string> {
  const text = [...PRELUDE, ...sources].map((source) => `#include "${source}"\n`).join('');
  await writeFile(join(model, `${name}.cc`), text);
  await runCompiler(tools, model, [
    ...[...flags, '-I', '.', '-I', BENCH_FOLDER],
    ...['-MMD', '-MF', `${name}.cc.d`, '-c', `${name}.cc`],
  ]);
  return join(model, `${name}.o`);
}
