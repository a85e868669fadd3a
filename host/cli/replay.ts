import type { Command } from 'commander';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import { loadBoard } from '../../hil-tests/harness/boards.js';
import { loadUnits } from '../../hil-tests/harness/catalog.js';
import { faultIn } from '../../hil-tests/harness/explain.js';
import { loadReplay } from '../../hil-tests/harness/replay-file.js';
import { replayOnEmulator } from '../../hil-tests/harness/replay.js';
import { Rig } from '../../hil-tests/harness/rig.js';
import { ExitStatus } from './exit-status.js';
import { jsonOption, withOption } from './options.js';
import { printJson } from './output.js';
import { reportFile } from './report-file.js';

interface ReplayOptions {
  readonly with?: string[];
  readonly device?: string;
  readonly waveform?: string;
  readonly json?: boolean;
}

export function addReplay(program: Command): void {
  program
    .command('replay')
    .description(
      'run a saved failure on the emulator, with a waveform, and say what kind of fault it is',
    )
    .argument('<file>', 'a replay file')
    .addOption(withOption())
    .option('--waveform <file>', 'where the VCD goes (default: beside the replay file)')
    .option('--device <address>', 'run it on this device instead, with no waveform')
    .addOption(jsonOption())
    .action(replay);
}

async function replay(file: string, options: ReplayOptions): Promise<void> {
  const saved = await loadReplay(file);
  const contents =
    saved.board && !options.with
      ? { board: await loadBoard(saved.board, logToStderr) }
      : { units: await loadUnits(options.with ?? saved.unitFiles) };
  let outcome: { fault?: string; diagnosis?: string; explanation?: string; waveform?: string };
  if (options.device) {
    const rig = await Rig.open({ device: options.device, ...contents });
    outcome = { fault: await faultIn(rig, saved).finally(() => rig.close()) };
  } else {
    const waveform = options.waveform ?? `${file.replace(/\.json$/, '')}.vcd`;
    await reportFile(waveform, [file]);
    outcome = { ...(await replayOnEmulator(saved, contents, waveform, logToStderr)), waveform };
  }

  if (options.json) {
    printJson({ ok: !outcome.fault, ...outcome });
  } else {
    console.log(`Seen on ${saved.device}: ${saved.fault}\nNow: ${outcome.fault ?? 'no fault'}`);
    if (outcome.waveform) console.log(`${outcome.explanation}\nWaveform: ${outcome.waveform}`);
  }
  if (outcome.fault) process.exitCode = ExitStatus.Wrong;
}
