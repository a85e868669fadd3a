import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import { contentsOfReplay } from '../../hil-tests/harness/replay-contents.js';
import { loadReplay } from '../../hil-tests/harness/replay-file.js';
import { faultInReplay, replayOnEmulator } from '../../hil-tests/harness/replay.js';
import { Rig } from '../../hil-tests/harness/rig.js';
import { invalidArgument } from '../../protocol/errors.js';
import { warnOnce } from '../../protocol/warnings.js';
import { ExitStatus } from './exit-status.js';
import { jsonOption, withOption } from './options.js';
import { printJson } from './output.js';
import { reportFiles } from './report-file.js';

interface ReplayOptions {
  readonly with?: string[];
  readonly device?: string;
  readonly waveform?: string;
  readonly json?: boolean;
}

/** A viewer goes by the name, and would take VCD or FST under one of these for a damaged file. */
const OTHER_WAVEFORMS = /\.(ghw|lxt2?|lx2|vzt|fsdb|wlf|wdb|vpd|saif|gz|bz2|xz|zst|zip)$/i;

export function addReplay(program: Command): void {
  program
    .command('replay')
    .description(
      'run a saved failure on the emulator, with a waveform, and say what kind of fault it is',
    )
    .argument('<file>', 'a replay file')
    .addOption(withOption())
    .option(
      '--waveform <file>',
      'where it goes, as FST if the name ends in .fst (default: a VCD beside the replay file)',
    )
    .option('--device <address>', 'run it on this device instead, with no waveform')
    .addOption(jsonOption())
    .action(replay);
}

async function replay(file: string, options: ReplayOptions): Promise<void> {
  if (OTHER_WAVEFORMS.test(options.waveform ?? '')) {
    const message = `cannot write ${options.waveform}: waveforms are VCD or FST; name it .vcd or .fst`;
    throw invalidArgument(message);
  }
  const saved = await loadReplay(file);
  const contents = await contentsOfReplay(saved, file, options.with);
  let outcome: { fault?: string; diagnosis?: string; explanation?: string; waveform?: string };
  if (options.device) {
    if (options.waveform !== undefined) warnOnce('--waveform is ignored, since --device is given');
    const { powerUpSeed } = saved;
    const rig = await Rig.open({ device: options.device, powerUpSeed, ...contents });
    outcome = { fault: (await faultInReplay(rig, saved).finally(() => rig.close())).fault };
  } else {
    const waveform = options.waveform ?? `${file.replace(/\.json$/, '')}.vcd`;
    const write = await reportFiles([waveform], [file]);
    const folder = await mkdtemp(join(tmpdir(), 'longhand-replay-'));
    try {
      const draft = join(folder, /\.fst$/i.test(waveform) ? 'draft.fst' : 'draft.vcd');
      outcome = { ...(await replayOnEmulator(saved, contents, draft, logToStderr)), waveform };
      await write([await readFile(draft)]);
    } finally {
      await rm(folder, { recursive: true, force: true });
    }
  }

  if (options.json) {
    printJson({ ok: !outcome.fault, ...outcome });
  } else {
    console.log(`Seen on ${saved.device}: ${saved.fault}\nNow: ${outcome.fault ?? 'no fault'}`);
    if (outcome.waveform) console.log(`${outcome.explanation}\nWaveform: ${outcome.waveform}`);
  }
  if (outcome.fault) process.exitCode = ExitStatus.Wrong;
}
