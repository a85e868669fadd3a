import { isCore, type Core } from '../../firmware-rtl/units/user/core/plan.js';
import { invalidArgument, messageOf } from '../../protocol/errors.js';
import { warnOnce } from '../../protocol/warnings.js';
import { loadBoard } from './boards.js';
import { loadUnits } from './catalog.js';
import { savedCore } from './cores/saved-scenario.js';
import type { Replay } from './replay-file.js';
import type { RigOptions } from './rig.js';

/** What a replay runs on: the units of `files`, or else those that failed. A core runs alone. */
export async function contentsOfReplay(
  replay: Replay,
  files?: readonly string[],
): Promise<Pick<RigOptions, 'units' | 'board'>> {
  const { core: saved, board, unitFiles } = replay;
  const load = async (): Promise<Pick<RigOptions, 'units' | 'board'>> =>
    board && !files
      ? { board: await loadBoard(board) }
      : { units: await loadUnits(files ?? unitFiles) };
  if (!saved) return load();
  if (!files && !board && unitFiles.length === 0) return { units: [savedCore(saved)] };
  try {
    const loaded = await load();
    const cores = (loaded.board?.units ?? loaded.units ?? []).filter((unit): unit is Core =>
      isCore(unit),
    );
    const core = cores.find(({ name }) => name === saved.name);
    if (core) return { units: [core] };
    throw invalidArgument(
      `no core named ${saved.name} is in ${(files ?? (board ? [board] : unitFiles)).join(', ')}`,
    );
  } catch (error) {
    if (files) throw error;
    warnOnce(`the description in the replay file is used, since ${messageOf(error)}`);
    return { units: [savedCore(saved)] };
  }
}
