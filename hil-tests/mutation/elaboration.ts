import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Design } from '../../firmware-rtl/generate.js';
import { hashOf } from '../../firmware-rtl/hash.js';
import { writeWholeFiles } from '../../firmware-rtl/toolchain/whole-file.js';
import { runTool, type Log } from '../../firmware-rtl/toolchain/run.js';
import { userRtlFlags } from '../../firmware-rtl/toolchain/user-flags.js';
import { dumpFlags, readBareDump } from '../../firmware-rtl/toolchain/verilator-tree.js';
import { requireVerilator } from '../../firmware-rtl/toolchain/verilator.js';
import { sourceNames } from '../../firmware-rtl/verilog.js';

const DEADLINE_MS = 120_000;

/**
 * A hash of a module once Verilator has applied its macros and parameters. A mutant that leaves it
 * as it was lies in code that is not part of the design. It throws if the module does not compile.
 */
export async function elaborationHash(
  module: string,
  { files }: Design,
  log: Log,
): Promise<string> {
  const verilator = await requireVerilator(log);
  const cwd = await mkdtemp(join(tmpdir(), 'longhand-mutant-'));
  try {
    await writeWholeFiles(files.map(({ name, text }) => [join(cwd, name), text] as const));
    const args = [
      ...['-Wno-fatal', '--no-timing', ...userRtlFlags(files), ...dumpFlags(verilator)],
      ...['--top-module', module, ...sourceNames(files)],
    ];
    await runTool(verilator.command, args, { cwd, env: verilator.env, deadlineMs: DEADLINE_MS });
    return hashOf([await readBareDump(cwd)]);
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}
