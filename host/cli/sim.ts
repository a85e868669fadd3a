import { lstat, readlink, rm, symlink } from 'node:fs/promises';
import type { Command } from 'commander';
import { Emulator } from '../../firmware-rtl/emulator/process.js';
import { linkHardware, namedPreset } from '../../firmware-rtl/presets.js';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import { LonghandError, messageOf } from '../../protocol/errors.js';
import { baudOption, presetOption } from './options.js';

interface SimOptions {
  readonly pty?: string | true;
  readonly preset: string;
  readonly baud?: number;
}

export function addSim(program: Command): void {
  program
    .command('sim')
    .description('run a lasting emulated board for one client after another')
    .option('--pty [path]', 'serve its UART on a pseudo-terminal, linked from this path')
    .addOption(presetOption())
    .addOption(baudOption())
    .action(sim);
}

async function sim({ pty, preset, baud }: SimOptions): Promise<void> {
  if (!pty) throw new LonghandError('INVALID_ARGUMENT', 'say where to serve the board: --pty PATH');
  const path = pty === true ? undefined : pty;
  if (path) await requireFree(path);

  let end: (error?: LonghandError) => void = () => undefined;
  const ended = new Promise<LonghandError | undefined>((resolve) => (end = resolve));
  const emulator = await Emulator.start(
    namedPreset(preset, linkHardware('uart', baud)),
    { data: () => undefined, lost: end },
    { log: logToStderr, pty: true },
  );
  const keepAlive = setInterval(() => undefined, 2 ** 30);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.once(signal, () => {
      end();
    });
  try {
    if (path) await linkTerminal(path, emulator.terminal);
    console.log(`ready serial:${path ?? emulator.terminal}`);
    const failure = await ended;
    if (failure) throw failure;
  } finally {
    clearInterval(keepAlive);
    if (path && (await readlink(path).catch(() => '')) === emulator.terminal) await rm(path);
    await emulator.stop();
  }
}

/** A link to a pseudo-terminal is what a killed `longhand sim` leaves; anything else is the user's. */
async function requireFree(path: string): Promise<void> {
  if (!(await lstat(path).catch(() => undefined))) return;
  if (/^\/dev\/(pts\/|ttys)\d+$/.test(await readlink(path).catch(() => ''))) return;
  throw new LonghandError(
    'INVALID_ARGUMENT',
    `${path} already exists; choose another path for --pty`,
  );
}

async function linkTerminal(path: string, terminal: string): Promise<void> {
  await requireFree(path);
  try {
    await rm(path, { force: true });
    await symlink(terminal, path);
  } catch (cause) {
    throw new LonghandError('INVALID_ARGUMENT', `cannot create ${path}: ${messageOf(cause)}`, {
      cause,
    });
  }
}
