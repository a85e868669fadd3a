import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Design } from '../generate.js';
import { hashOf } from '../hash.js';
import { requireCompiler } from '../toolchain/compiler.js';
import { cachedBuild, isBuildCached } from '../toolchain/inputs.js';
import type { Log } from '../toolchain/run.js';
import { requireVerilator } from '../toolchain/verilator.js';
import { BENCH_FOLDER, compile, EXECUTABLE, recipeOf, type Flavour } from './compile.js';

/** The path of the design's emulator, built now unless the cache has it. */
export async function buildEmulator(
  design: Design,
  log: Log,
  flavour: Flavour = 'fast',
): Promise<string> {
  const folder = await cachedBuild(cacheEntry(design, flavour), log, async (work) => {
    const compiler = await requireCompiler(log);
    const verilator = await requireVerilator(log);
    const { name, link } = design.preset;
    log(
      `Building the emulator (preset ${name}, ${link.kind} link${flavour === 'fast' ? '' : `, for ${flavour}`}); this happens once`,
    );
    const started = performance.now();
    const inputs = await compile(design, flavour, work, { verilator, compiler, log });
    log(`Built the emulator in ${((performance.now() - started) / 1000).toFixed(1)} s`);
    return inputs;
  });
  return join(folder, EXECUTABLE);
}

export function isEmulatorBuilt(design: Design): boolean {
  return isBuildCached(cacheEntry(design, 'fast'));
}

// No tool is asked for its version: a built emulator needs none, and starts sooner unasked.
// Whatever else the compilers read, Verilator's headers too, is checked by `cachedBuild`.
function cacheEntry(design: Design, flavour: Flavour): string {
  const bench = readdirSync(BENCH_FOLDER)
    .filter((name) => /\.(cpp|h|sv)$/.test(name))
    .sort()
    .map((name) => readFileSync(join(BENCH_FOLDER, name), 'utf8'));
  const hash = hashOf([
    ...design.files.flatMap(({ name, text }) => [name, text]),
    ...bench,
    recipeOf(design, flavour),
    process.platform,
    process.arch,
  ]);
  return `emulator-${design.preset.name}-${design.preset.link.kind}-${hash.slice(0, 20)}`;
}
