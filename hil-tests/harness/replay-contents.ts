import { isCore, type Core } from '../../firmware-rtl/units/user/core/plan.js';
import { fileError, invalidArgument, messageOf } from '../../protocol/errors.js';
import { warnOnce } from '../../protocol/warnings.js';
import { loadBoard } from './boards.js';
import { loadUnits } from './catalog.js';
import { savedBursts, savedCore } from './cores/saved-scenario.js';
import type { Replay } from './replay-file.js';
import type { RigOptions } from './rig.js';

type Contents = Pick<RigOptions, 'units' | 'board'>;

/** What the replay at `path` runs on: the units of `files`, or else those that failed. A core runs alone. */
export async function contentsOfReplay(
  replay: Replay,
  path: string,
  files?: readonly string[],
): Promise<Contents> {
  const { core: saved } = replay;
  if (!saved) return loadContents(replay, files);
  const described = await describedCore(replay, saved.name, files);
  try {
    const core = described ?? savedCore(saved);
    // A bad case is refused before an emulator is built for it.
    savedBursts(saved, core.plan);
    return { units: [core] };
  } catch (cause) {
    throw fileError(`cannot replay ${path}`, cause);
  }
}

async function loadContents(
  { board, unitFiles }: Replay,
  files: readonly string[] | undefined,
): Promise<Contents> {
  return board && !files
    ? { board: await loadBoard(board) }
    : { units: await loadUnits(files ?? unitFiles) };
}

/** The core as its own file describes it today, if that file can be loaded. */
async function describedCore(
  replay: Replay,
  name: string,
  files: readonly string[] | undefined,
): Promise<Core | undefined> {
  const places = files ?? (replay.board ? [replay.board] : replay.unitFiles);
  if (places.length === 0) return undefined;
  try {
    const { board, units = [] } = await loadContents(replay, files);
    const cores = (board?.units ?? units).filter((unit): unit is Core => isCore(unit));
    const core = cores.find((each) => each.name === name);
    if (core) return core;
    throw invalidArgument(`no core named ${name} is in ${places.join(', ')}`);
  } catch (error) {
    if (files) throw error;
    warnOnce(`the description in the replay file is used, since ${messageOf(error)}`);
    return undefined;
  }
}
