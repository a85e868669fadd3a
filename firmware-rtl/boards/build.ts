import { mkdir, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { invalidArgument, LonghandError, messageOf } from '../../protocol/errors.js';
import { withOrigins, writeDesign } from '../generate.js';
import { waitForLock } from '../toolchain/lock.js';
import { FAMILIES } from '../toolchain/parts.js';
import type { Log } from '../toolchain/run.js';
import { requireSynthesisTool, type SynthesisTool } from '../toolchain/synthesis-tools.js';
import {
  DELAYS_FILE,
  NETLIST_FILE,
  placeAndRoute,
  PoorPlacement,
  ROUTED_FILE,
  ROUTER_LOG,
  synthesise,
  type Routed,
  type Workplace,
} from '../toolchain/synthesis.js';
import { CORE_FAMILY } from '../units/user/core/plan.js';
import { BOARD_MODULE, hasTimedPads, type BoardDesign } from './board-design.js';
import type { Board } from './board.js';
import { applyFloorplan } from './floorplan.js';
import { PIN_LIMITS, pinMisses, pinTimingOf, type PinTiming } from './pin-timing.js';
import { RECORD_FILE, RECORD_FORMAT, RECORD_VERSION, type BuildRecord } from './record.js';
import { RoutedDelays } from './routed-delays.js';

interface BuildOptions {
  /** Each board gets a folder in this one. */
  readonly builds: string;
  readonly seed: number;
  /** How many seeds to try, while timing is missed narrowly or the placer does not converge. */
  readonly tries: number;
  readonly log: Log;
  readonly progress: Log;
}

/** Seeds move the clock by several percent. No seed mends a larger miss. */
const NARROW_MISS = 0.9;

export function bitstreamPath({ board }: BoardDesign, builds: string): string {
  return join(builds, board.name, FAMILIES[board.part.family].bitstream);
}

/** An earlier bitstream and its record are replaced only by a build that meets its timing. */
export async function buildBoard(design: BoardDesign, options: BuildOptions): Promise<BuildRecord> {
  const home = join(options.builds, design.board.name);
  const folder = join(home, 'work');
  await mkdir(folder, { recursive: true }).catch((cause: unknown) => {
    throw invalidArgument(`cannot write to ${home}: ${messageOf(cause)}`);
  });
  const release = await waitForLock(folder, { what: home, code: 'BUILD_FAILED', log: options.log });
  try {
    const record = await buildIn(folder, design, options);
    await writeFile(join(folder, RECORD_FILE), `${JSON.stringify(record, null, 2)}\n`);
    for (const name of [FAMILIES[design.board.part.family].bitstream, RECORD_FILE]) {
      await rename(join(folder, name), join(home, name));
    }
    return record;
  } finally {
    await release();
  }
}

export async function synthesiseBoard(
  yosys: SynthesisTool,
  place: Workplace,
  design: BoardDesign,
): Promise<void> {
  await writeDesign(design, place.folder, `longhand build --board ${design.board.name}`);
  const modules = design.preset.slots.map(({ unit }) => unit.module);
  const repeated = [...new Set(modules.filter((name, index) => modules.indexOf(name) < index))];
  await synthesise(yosys, place, { files: design.files, top: BOARD_MODULE, repeated }).catch(
    (cause: unknown) => {
      throw new LonghandError('BUILD_FAILED', withOrigins(messageOf(cause), design), { cause });
    },
  );
}

async function buildIn(
  folder: string,
  design: BoardDesign,
  options: BuildOptions,
): Promise<BuildRecord> {
  const { log, progress } = options;
  const { name, part, preset, clockHz, laneClockHz } = design.board;
  const { constraints, packer, packerOptions, bitstream } = FAMILIES[part.family];
  const routerName = `nextpnr-${part.family}` as const;
  const yosys = await requireSynthesisTool('yosys', log);
  const router = await requireSynthesisTool(routerName, log);
  const pack = await requireSynthesisTool(packer, log);
  const place = { folder, part, progress };

  log(`Synthesising the preset ${preset.name} for ${name}; the logs are in ${folder}`);
  await writeFile(join(folder, constraints.file), design.constraints);
  await synthesiseBoard(yosys, place, design);
  await applyFloorplan(join(folder, NETLIST_FILE), BOARD_MODULE, design.board);
  const { seed, routed, pins } = await routeInTime(router, place, design.board, options);
  progress('packing');
  await pack.run([...packerOptions, ROUTED_FILE, bitstream], { cwd: folder });

  const { clocks, ...usage } = routed;
  return {
    format: RECORD_FORMAT,
    version: RECORD_VERSION,
    board: name,
    preset: preset.name,
    part,
    rtlHash: design.rtlHash,
    boardHash: design.boardHash,
    tools: { yosys: yosys.version, [routerName]: router.version, [packer]: pack.version },
    seed,
    ...usage,
    clockHz,
    laneClockHz,
    achievedMhz: achievedOf(clocks, design.board),
    fifoPinsNs: pins,
  };
}

const tenths = (mhz: number): number => Math.floor(10 * mhz) / 10;
const roleOf = (net: string): keyof typeof REMEDIES =>
  net.includes('ft_clk_i') ? 'fifo' : net.includes('lane_clk') ? 'lanes' : 'core';

function achievedOf(clocks: Routed['clocks'], { laneClockHz }: Board): BuildRecord['achievedMhz'] {
  // A core with two clocks adds two nets, both divided from the shell's. The slowest of a role counts.
  const { core, fifo, lanes } = Object.fromEntries(
    Object.entries(clocks)
      .sort(([, a], [, b]) => b.achieved - a.achieved)
      .map(([net, { achieved }]) => [roleOf(net), tenths(achieved)]),
  );
  if (core === undefined) throw new LonghandError('BUILD_FAILED', 'nextpnr timed no core clock');
  if (laneClockHz !== undefined && lanes === undefined)
    throw new LonghandError('BUILD_FAILED', "nextpnr did not time the lanes' clock");
  return { core, fifo, lanes };
}

const UNTIMED_PINS =
  "The timing of the FIFO's pins is not checked on an iCE40, and their registers are not in its " +
  `I/O cells. The chip allows ${PIN_LIMITS.clockToOutput} ns from its clock to an output; "longhand ping" counts damaged frames`;

async function routeInTime(
  router: SynthesisTool,
  place: Workplace,
  board: Board,
  { seed: first, tries, log }: BuildOptions,
): Promise<{ seed: number; routed: Routed; pins?: PinTiming }> {
  const mhz = board.clockHz / 1e6;
  const withDelays = hasTimedPads(board);
  if (board.link.kind === 'fifo' && !withDelays) log(UNTIMED_PINS);
  for (let seed = first; ; seed++) {
    log(`Placing and routing for ${mhz} MHz, with seed ${seed}`);
    const isLast = seed + 1 >= first + tries;
    const settings = { mhz, seed, pinned: true, mayGiveUp: !isLast, withDelays };
    const routed = await placeAndRoute(router, place, settings).catch((error: unknown) => {
      if (!(error instanceof PoorPlacement)) throw withRamAdvice(error, board);
      log(`This seed is given up: ${error.message}`);
    });
    if (!routed) continue;
    const pins = withDelays
      ? pinTimingOf(board, await RoutedDelays.read(join(place.folder, DELAYS_FILE)))
      : undefined;
    const slowClocks = clockMisses(routed.clocks);
    const misses = [...slowClocks, ...(pins ? pinMisses(pins) : [])];
    if (misses.length === 0) return { seed, routed, pins };

    const told = misses.map((miss) => miss.told).join('; ');
    const narrow = misses.every(({ share }) => share >= NARROW_MISS);
    if (!narrow || isLast) {
      const reseed = narrow ? `try --seed ${seed + 1}, or ` : '';
      const advice =
        slowClocks.length > 0
          ? `The critical path is in ${join(place.folder, ROUTER_LOG)}; ${reseed}${slowClocks.map(({ remedy }) => remedy).join(' and ')}`
          : `The delays are in ${join(place.folder, DELAYS_FILE)}; ${reseed}put link.clock on a primary clock pin (PCLKT), and link.txe near link.wr,`;
      throw new LonghandError('BUILD_FAILED', `timing failed: ${told}. ${advice} in a board file`);
    }
    log(`Timing is missed: ${told}`);
  }
}

/** A core's bench takes block RAM that its user may not know of. */
function withRamAdvice(error: unknown, { preset }: Board): unknown {
  const lacksRam = error instanceof LonghandError && /needs .*(RAM|DP16KD) of/.test(error.message);
  if (!lacksRam || preset.slots.every(({ unit }) => unit.family !== CORE_FAMILY)) return error;
  const advice =
    "lower bufferBeats in the core's description, or give the preset replayBytes: 2048";
  return new LonghandError('BUILD_FAILED', `${error.message}; ${advice}`, { cause: error });
}

/** The FIFO's clock is the chip's, and cannot be lowered. */
const REMEDIES = {
  core: 'lower clockHz',
  lanes: 'lower laneClockHz',
  fifo: 'choose a faster part or a UART',
};

/** Each clock that is too slow, with the share of its frequency that it reaches. */
function clockMisses(clocks: Routed['clocks']): { told: string; share: number; remedy: string }[] {
  return Object.entries(clocks)
    .filter(([, { achieved, constraint }]) => achieved < constraint)
    .map(([net, { achieved, constraint }]) => ({
      told: `the ${roleOf(net)} clock reaches ${tenths(achieved)} MHz and needs ${Number(constraint.toFixed(2))}`,
      share: achieved / constraint,
      remedy: REMEDIES[roleOf(net)],
    }));
}
