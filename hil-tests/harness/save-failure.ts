import { fileURLToPath } from 'node:url';
import { messageOf } from '../../protocol/errors.js';
import { saveReplay, type Replay } from './replay-file.js';
import type { Rig } from './rig.js';

export const FAILURE_FOLDER = 'longhand-failures';

/** Only vitest can load one of these. */
const TEST_FILE = /\.(test|spec)\.[cm]?[jt]sx?$/;

/** Writes a replay file, and gives the line that says how to run it. */
export async function saveFailure(
  rig: Rig,
  folder: string,
  found: Pick<Replay, 'unitHash' | 'fault' | 'cases' | 'onlineDelay' | 'core'>,
): Promise<{ replayFile?: string; advice: string }> {
  const { core } = found;
  const looseUnits = rig.board
    ? []
    : rig.userUnits.filter(({ name }) => !core || name === core.name);
  const unitFiles = looseUnits.flatMap(({ definedIn }) =>
    definedIn && !(core && TEST_FILE.test(definedIn)) ? [fileURLToPath(definedIn)] : [],
  );
  try {
    const replayFile = await saveReplay(folder, {
      device: rig.device,
      preset: rig.driver.info.preset,
      // A sweep's units share one file.
      unitFiles: [...new Set(unitFiles)],
      board: rig.board?.source,
      powerUpSeed: rig.powerUpSeed,
      ...found,
    });
    const unplaced = !core && unitFiles.length < looseUnits.length ? ' --with YOUR_UNIT.ts' : '';
    const advice = `run it again, with a waveform: npx longhand replay ${shellWord(replayFile)}${unplaced}`;
    return { replayFile, advice };
  } catch (error) {
    return { advice: `its replay file could not be saved: ${messageOf(error)}` };
  }
}

function shellWord(text: string): string {
  return /^[\w./][\w./-]*$/.test(text)
    ? text
    : `'${text.replace(/^-/, './-').replaceAll("'", "'\\''")}'`;
}
