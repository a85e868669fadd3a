import { join } from 'node:path';
import type { Design } from '../generate.js';
import { hashOf } from '../hash.js';
import { markUsed, pruneCache } from '../toolchain/cache.js';
import { requireCompiler } from '../toolchain/compiler.js';
import { cachedBuild, isBuildCached } from '../toolchain/inputs.js';
import type { Log } from '../toolchain/run.js';
import { requireVerilator } from '../toolchain/verilator.js';
import { compile, EXECUTABLE } from './compile.js';
import { originsOf } from './diagnosis.js';
import { recipeOf, type Flavour } from './flavours.js';
import { benchTexts } from './shared-builds.js';

/** The path of the design's emulator, built now unless the cache has it. */
export async function buildEmulator(
  design: Design,
  log: Log,
  flavour: Flavour = 'fast',
): Promise<string> {
  const isEdited = originsOf(design).length > 0;
  const folder = await cachedBuild(cacheEntry(design, flavour), log, async (work) => {
    const compiler = await requireCompiler(log);
    const verilator = await requireVerilator(log);
    const { name, link } = design.preset;
    const purpose = flavour === 'fast' ? '' : `, for ${flavour}`;
    const once = isEdited ? '' : '; this happens once';
    log(`Building the emulator (preset ${name}, ${link.kind} link${purpose})${once}`);
    const started = performance.now();
    const inputs = await compile(design, flavour, work, { verilator, compiler, log });
    log(`Built the emulator in ${((performance.now() - started) / 1000).toFixed(1)} s`);
    if (isEdited) await pruneCache(entryPrefix(design));
    return inputs;
  });
  // Another process may have pruned it just now.
  return markUsed(folder) ? join(folder, EXECUTABLE) : buildEmulator(design, log, flavour);
}

export function isEmulatorBuilt(design: Design): boolean {
  return isBuildCached(cacheEntry(design, 'fast'));
}

/** All versions of a design share it. A user's stand apart from any preset of the same name. */
function entryPrefix(design: Design): string {
  const { name, link } = design.preset;
  return `emulator-${name}-${link.kind}-${originsOf(design).length > 0 ? 'own-' : ''}`;
}

// No tool is asked for its version: a built emulator needs none, and starts sooner unasked.
// Whatever else the compilers read, Verilator's headers too, is checked by `cachedBuild`.
function cacheEntry(design: Design, flavour: Flavour): string {
  const hash = hashOf([
    ...design.files.flatMap(({ name, text }) => [name, text]),
    ...benchTexts(),
    recipeOf(design, flavour),
    process.platform,
    process.arch,
  ]);
  return `${entryPrefix(design)}${hash.slice(0, 20)}`;
}
