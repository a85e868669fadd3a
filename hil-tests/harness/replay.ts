import type { Log } from '../../firmware-rtl/toolchain/run.js';
import { parseAddress } from '../../host/link/address.js';
import { placedText } from './cores/explain.js';
import { savedBursts } from './cores/saved-scenario.js';
import { locatedFault } from './cores/scenario.js';
import { faultIn } from './explain.js';
import type { Replay } from './replay-file.js';
import { Rig, type RigOptions } from './rig.js';

interface ReplayOutcome {
  /** The fault, if it showed again. */
  readonly fault?: string;
  readonly diagnosis: 'logic' | 'timing-or-link' | 'other-rtl' | 'not-reproduced';
  readonly explanation: string;
}

/** A board's link stalls a unit in ways that the emulator's does not, so stalls are tried as well. */
const STALL_SEEDS = [1, 2, 3, 27, 45, 54, 63, 200];

/** A build for waveforms may spread a seed's noise otherwise, and a board's power-up has no seed. */
const POWER_UP_SEEDS = Array.from({ length: 16 }, (_, index) => index + 2);

/** The cycles that a waveform holds, less a margin. */
const EARLY_CYCLES = 90_000;

/** Runs a failure on an open device. A core's fault comes with its cycle. */
export async function faultInReplay(
  rig: Rig,
  replay: Replay,
): Promise<{ fault?: string; cycle?: number }> {
  const plan = replay.core && rig.planOf(replay.core.name);
  if (!replay.core || !plan) return { fault: await faultIn(rig, replay) };
  const found = await locatedFault(rig, plan, savedBursts(replay.core, plan));
  // An assertion stops the emulator, whose own message then has the cycle.
  const [, stoppedAt] = /ends cycle (\d+) of the waveform/.exec(found?.text ?? '') ?? [];
  return { fault: found && placedText(found), cycle: stoppedAt ? Number(stoppedAt) : found?.cycle };
}

/** Runs a failure on an emulator of the same units, with a waveform, and says what kind of fault it is. */
export async function replayOnEmulator(
  replay: Replay,
  contents: Pick<RigOptions, 'units' | 'board'>,
  waveform: string,
  log: Log,
): Promise<ReplayOutcome> {
  const attempt = async (
    changes: Partial<Pick<Replay, 'cases' | 'powerUpSeed'>> = {},
    emulator: RigOptions['emulator'] = { flavour: 'waveform', record: waveform },
  ): Promise<{ fault?: string; unitHash: string }> => {
    const { cases, powerUpSeed } = { ...replay, ...changes };
    const device = `sim?preset=${encodeURIComponent(replay.preset)}`;
    // Each attempt starts the waveform afresh, so that it holds only the one that matters.
    const rig = await Rig.open({
      device,
      ...contents,
      log,
      powerUpSeed,
      timeoutMs: 30_000,
      emulator,
    });
    const run = async (): Promise<{ fault?: string; cycle?: number; unitHash: string }> => {
      const unitHash = rig.target(replay.core?.name ?? cases.at(-1)?.unit ?? '').queue.info.rtlHash;
      return { unitHash, ...(await faultInReplay(rig, { ...replay, cases })) };
    };
    const found = await run().finally(() => rig.close());
    const isCutOff = Number(found.cycle) > EARLY_CYCLES && emulator.record && !emulator.recordUntil;
    return isCutOff ? attempt(changes, { ...emulator, recordUntil: found.cycle }) : found;
  };
  const logic = (fault: string, explanation: string): ReplayOutcome => ({
    fault,
    diagnosis: 'logic',
    explanation,
  });

  const { fault, unitHash } = await attempt();
  if (fault) return logic(fault, "The emulator fails too, so the fault is in the unit's logic.");
  for (const stallSeed of replay.onlineDelay === undefined && !replay.core ? STALL_SEEDS : []) {
    const stalled = await attempt({ cases: replay.cases.map((each) => ({ ...each, stallSeed })) });
    const why =
      "The emulator fails when the unit's streams stall, so the fault is in its handshakes.";
    if (stalled.fault) return logic(stalled.fault, why);
  }
  const noReset = 'The emulator fails after some power-ups, so a register likely lacks a reset.';
  for (const powerUpSeed of POWER_UP_SEEDS) {
    const noisy = await attempt({ powerUpSeed });
    if (noisy.fault) return logic(noisy.fault, noReset);
  }
  await attempt();
  if (replay.powerUpSeed !== undefined && unitHash === replay.unitHash) {
    // The build that failed in the first place repeats its noise exactly.
    const usual = await attempt({}, {});
    if (usual.fault) return logic(usual.fault, `${noReset} The waveform is of one that passes.`);
  }

  if (unitHash !== replay.unitHash) {
    return {
      diagnosis: 'other-rtl',
      explanation:
        "The emulator passes, but the unit's RTL is not the one that failed: it has been mended, or the board holds another build.",
    };
  }
  if (parseAddress(replay.device).kind === 'sim') {
    return {
      diagnosis: 'not-reproduced',
      explanation:
        'The emulator passes now, with the same RTL: the fault needs more history, or the description has changed.',
    };
  }
  return {
    diagnosis: 'timing-or-link',
    explanation:
      'The emulator passes with the same RTL, so suspect the board: timing closure, its clock or power, or the link.',
  };
}
