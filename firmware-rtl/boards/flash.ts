import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { invalidArgument, LonghandError, messageOf } from '../../protocol/errors.js';
import {
  canInstallWithApt,
  installsAllowed,
  installWithApt,
  toolMissing,
} from '../toolchain/install.js';
import { askTool, runTool, type Log } from '../toolchain/run.js';
import type { BoardDesign } from './board-design.js';
import { bitstreamPath } from './build.js';
import { readRecord, RECORD_FILE, recordMatches } from './record.js';

interface FlashOptions {
  readonly builds: string;
  /** Write the board's flash memory, so that the design outlasts a power cycle. */
  readonly permanent?: boolean;
  /** The serial number of the board's FTDI chip, if several are plugged in. */
  readonly serial?: string;
  readonly log: Log;
}

const LOADER = 'openFPGALoader';
export const LOADER_PACKAGE = {
  apt: 'openfpgaloader',
  dnf: 'openFPGALoader',
  macos: 'brew install openfpgaloader',
  windows: 'pacman -S mingw-w64-ucrt-x86_64-openFPGALoader, in MSYS2',
};

/** Loads the board's last build, and returns the bitstream's path. */
export async function flashBoard(design: BoardDesign, options: FlashOptions): Promise<string> {
  const { builds, permanent, serial, log } = options;
  const { name, loader } = design.board;
  if (loader === undefined) {
    const message = `the board ${name} has no "loader": its name in ${LOADER} --list-boards`;
    throw new LonghandError('INVALID_CONFIG', message);
  }
  const bitstream = bitstreamPath(design, builds);
  if (!existsSync(bitstream)) {
    const message = `there is no ${bitstream}; run longhand build for this board first`;
    throw invalidArgument(message);
  }
  const record = await readRecord(join(dirname(bitstream), RECORD_FILE));
  if (record && !recordMatches(record, design)) {
    log(`${bitstream} no longer matches the RTL or the board; longhand build would renew it`);
  }

  await requireLoader(log);
  const args = [
    ...['--board', loader],
    ...(permanent ? ['--write-flash'] : []),
    ...(serial === undefined ? [] : [`--ftdi-serial=${serial}`]),
    resolve(bitstream),
  ];
  log(`Loading ${bitstream}`);
  if (!permanent && design.board.part.family === 'ice40')
    log("This replaces what the board's flash memory holds, since an iCE40 is loaded from there");
  await runTool(LOADER, args).catch((cause: unknown) => {
    const advice =
      'Check that the board is plugged in and its port is closed; longhand doctor checks permissions.';
    throw new LonghandError('NO_DEVICE', `${messageOf(cause)}\n${advice}`, { cause });
  });
  return bitstream;
}

async function hasLoader(): Promise<boolean> {
  return (await askTool(LOADER, ['--help'])) !== undefined;
}

async function requireLoader(log: Log): Promise<void> {
  if (await hasLoader()) return;
  if (installsAllowed() && (await canInstallWithApt())) {
    await installWithApt([LOADER_PACKAGE.apt], log);
    if (await hasLoader()) return;
  }
  throw toolMissing(LOADER, LOADER_PACKAGE);
}
