// Verilator's part of a build: from a design to the C++ of its model.
import { copyFile, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { LonghandError, messageOf } from '../../protocol/errors.js';
import { FILE_LIST, withOrigins, writeDesign, type Design } from '../generate.js';
import { hasLaneClock } from '../preset.js';
import { TOP_MODULE } from '../shell/top.js';
import { runTool, type Log } from '../toolchain/run.js';
import type { Verilator } from '../toolchain/verilator.js';
import { CORE_PROBE, coreOf, liftCoreScope, TRACE_ONLY_CORE } from './core-waveform.js';
import { isTraced, isUsersDesign, settingsOf, VERILATOR_FLAGS, type Flavour } from './flavours.js';
import { BENCH_FOLDER } from './shared-builds.js';

export const MODEL = `V${TOP_MODULE}`;
/** What Verilator warned of, kept beside the executable. */
export const WARNINGS_FILE = 'warnings.txt';
const CHECKER = 'lh_contract_checker.sv';
const CONFIGURATION = 'lh_emulator.vlt';

/** Has Verilator write `work/model`, and returns the flags that fit the testbench to that model. */
export async function translate(
  design: Design,
  flavour: Flavour,
  work: string,
  verilator: Verilator,
): Promise<string[]> {
  const [rtl, model] = [join(work, 'rtl'), join(work, 'model')];
  const core = isTraced(flavour) ? coreOf(design) : undefined;
  // A netlist has no slots left to bind the contract checker to.
  const bound = [...(flavour === 'netlist' ? [] : [CHECKER]), ...(core ? [CORE_PROBE] : [])];
  const configuration = [...(core ? TRACE_ONLY_CORE : []), ...coverageLimits(design)];
  await writeDesign(design, rtl, 'longhand sim');
  for (const name of bound) await copyFile(join(BENCH_FOLDER, name), join(rtl, name));
  await writeFile(join(rtl, CONFIGURATION), ['`verilator_config', ...configuration, ''].join('\n'));
  const args = [
    ...VERILATOR_FLAGS,
    ...settingsOf(design, flavour).verilator,
    ...['--top-module', TOP_MODULE, '--Mdir', '../model'],
    ...[CONFIGURATION, '-f', FILE_LIST, ...bound],
  ];
  let warnings = '';
  const warn: Log = (text) => (warnings = text);
  await runTool(verilator.command, args, { cwd: rtl, env: verilator.env, warn }).catch(
    (cause: unknown) => {
      throw new LonghandError('BUILD_FAILED', withOrigins(messageOf(cause), design), { cause });
    },
  );
  await writeFile(join(work, WARNINGS_FILE), warnings);
  await muteAssertionsOnNoise(join(model, `${MODEL}.cpp`));
  await staggerMemories(join(model, `${MODEL}___024root.h`));
  if (core) await liftCoreScope(model, core);

  const hasDirectEval = (await readFile(join(model, `${MODEL}.cpp`), 'utf8')).includes(
    '___024root___eval(&(vlSymsp->TOP));',
  );
  return [
    `-DLONGHAND_PINS_HEADER="${design.preset.link.kind}_pins.h"`,
    `-DLONGHAND_DIRECT_EVAL=${Number(hasDirectEval)}`,
    `-DLONGHAND_LANE_CLOCK=${Number(hasLaneClock(design.preset))}`,
    `-DLONGHAND_CORE_WAVEFORM=${Number(core !== undefined)}`,
  ];
}

/** A user's design counts only in the user's files. Counters in the shell would slow every cycle. */
function coverageLimits(design: Design): string[] {
  if (!isUsersDesign(design)) return [];
  const ours = design.files.filter(({ origin }) => origin === undefined).map(({ name }) => name);
  return [...ours, CHECKER].map((name) => `coverage_off -file "${name}"`);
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

/**
 * Logic first settles on power-up noise, which can break a sound `unique case`. Assertions go off
 * for that, but only after the `initial` blocks, whose own must count. The testbench restores them.
 */
async function muteAssertionsOnNoise(source: string): Promise<void> {
  const text = await readFile(source, 'utf8');
  const settle = /^ *\w+___eval_settle\(&/m;
  await writeFile(source, text.replace(settle, 'contextp()->assertOn(false);\n$&'));
}
