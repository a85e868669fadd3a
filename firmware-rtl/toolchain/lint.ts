import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FILE_LIST, writeDesign, type Design } from '../generate.js';
import { TOP_MODULE } from '../shell/top.js';
import { runTool, type Log } from './run.js';
import { requireVerilator } from './verilator.js';

/** Rejects with Verilator's own words if `--lint-only -Wall` finds anything. */
export async function lintDesign(design: Design, log: Log, top = TOP_MODULE): Promise<void> {
  const { command, env } = await requireVerilator(log);
  const folder = await mkdtemp(join(tmpdir(), 'longhand-lint-'));
  try {
    await writeDesign(design, folder, 'npm run lint:rtl');
    const args = ['--lint-only', '-Wall', '--top-module', top, '-f', FILE_LIST];
    await runTool(command, args, { cwd: folder, env });
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}
