import { lstat, readlink, rm, symlink } from 'node:fs/promises';
import { Option, type Command } from 'commander';
import { Emulator } from '../../firmware-rtl/emulator/process.js';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import { loadUnits } from '../../hil-tests/harness/catalog.js';
import { fileError, invalidArgument, type LonghandError } from '../../protocol/errors.js';
import { ptyAddress } from '../link/address.js';
import { emulatedPreset } from '../link/emulator.js';
import { BoardServer } from '../link/tcp-server.js';
import { baudOption, presetOption, wholeNumber, withOption } from './options.js';

interface SimOptions {
  readonly pty?: string | true;
  readonly listen?: number;
  readonly host: string;
  readonly preset: string;
  readonly with?: string[];
  readonly link?: 'dma' | 'uart';
  readonly baud?: number;
}

export function addSim(program: Command): void {
  program
    .command('sim')
    .description('run a lasting emulated board for one client after another')
    .option('--pty [path]', 'serve it on a pseudo-terminal, linked from this path')
    .addOption(
      new Option('--listen <port>', 'serve it over TCP; 0 picks a free port')
        .argParser(wholeNumber(0, 65_535))
        .conflicts('pty'),
    )
    .addOption(
      new Option('--host <address>', 'where to listen; anyone who can reach it can use the board')
        .default('127.0.0.1')
        .conflicts('pty'),
    )
    .addOption(presetOption())
    .addOption(withOption().conflicts('preset'))
    .addOption(
      new Option(
        '--link <kind>',
        'the pins behind it (default: uart with --pty or --baud, else dma)',
      ).choices(['dma', 'uart']),
    )
    .addOption(baudOption())
    .action(sim);
}

async function sim({
  pty,
  listen,
  host,
  preset,
  with: files,
  baud,
  link,
}: SimOptions): Promise<void> {
  if (!pty && listen === undefined) {
    throw invalidArgument('say where to serve the board: --pty PATH or --listen PORT');
  }
  if (host === '') throw invalidArgument('--host is empty');
  const path = pty === true ? undefined : pty;
  if (path) await checkFree(path);

  let end: (error?: LonghandError) => void = () => undefined;
  const ended = new Promise<LonghandError | undefined>((resolve) => (end = resolve));
  const server = new BoardServer((bytes, written) => {
    emulator.write(bytes, written);
  });
  const pins = link ?? (pty || baud ? 'uart' : 'dma');
  const emulator: Emulator = await Emulator.start(
    await emulatedPreset({ pins, baud, preset }, await loadUnits(files), false, logToStderr),
    {
      data: (bytes) => {
        server.fromBoard(bytes);
      },
      lost: end,
    },
    { log: logToStderr, pty: Boolean(pty) },
  );
  const keepAlive = setInterval(() => undefined, 2 ** 30);
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
    process.once(signal, () => {
      end();
    });
  try {
    if (path) await linkTerminal(path, emulator.terminal);
    // In an address, a question mark starts the settings.
    const terminal = path && !path.includes('?') ? path : emulator.terminal;
    console.log(
      `ready ${listen === undefined ? ptyAddress(terminal) : await server.listen(host, listen)}`,
    );
    const failure = await ended;
    if (failure) throw failure;
  } finally {
    clearInterval(keepAlive);
    server.close();
    if (path && (await readlink(path).catch(() => '')) === emulator.terminal) await rm(path);
    await emulator.stop();
  }
}

/** A link to a pseudo-terminal is what a killed `longhand sim` leaves; anything else is the user's. */
async function checkFree(path: string): Promise<void> {
  if (!(await lstat(path).catch(() => undefined))) return;
  if (/^\/dev\/(pts\/|ttys)\d+$/.test(await readlink(path).catch(() => ''))) return;
  throw invalidArgument(`${path} already exists; choose another path for --pty`);
}

async function linkTerminal(path: string, terminal: string): Promise<void> {
  await checkFree(path);
  try {
    await rm(path, { force: true });
    await symlink(terminal, path);
  } catch (cause) {
    throw fileError(`cannot create ${path}`, cause);
  }
}
