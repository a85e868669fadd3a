import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { boardDesign, type BoardDesign } from '../../firmware-rtl/boards/board-design.js';
import { checkBoard, linkOf, padsOf, type BoardHardware } from '../../firmware-rtl/boards/board.js';
import { BOARD_NAMES, BUILT_IN_BOARDS } from '../../firmware-rtl/boards/built-in.js';
import { clockModule } from '../../firmware-rtl/boards/pll.js';
import { checkConfig, checkKnownKeys } from '../../firmware-rtl/config-rules.js';
import type { Slot } from '../../firmware-rtl/preset.js';
import { contentsOf, presetOf, slotOf, type PresetContents } from '../../firmware-rtl/presets.js';
import { logToStderr } from '../../firmware-rtl/toolchain/run.js';
import { resized } from '../../firmware-rtl/units/user/core/buffers.js';
import { CORE_FAMILY, isCore } from '../../firmware-rtl/units/user/core/plan.js';
import type { UserUnit } from '../../firmware-rtl/units/user/user-unit.js';
import { hardwareOf } from '../../firmware-rtl/units/user/rtl.js';
import type { OwnUnit } from '../../host/api/device.js';
import { invalidArgument } from '../../protocol/errors.js';
import { warnOnce } from '../../protocol/warnings.js';
import { descriptionOf } from './catalog.js';
import { loadUserFile } from './user-file.js';

/** A board of your own, or a built-in one with another preset or units. See docs/boards.md. */
export interface BoardDescription extends Partial<BoardHardware> {
  readonly name: string;
  /** A built-in board, which gives every field that this one leaves out. */
  readonly extends?: string;
  /** A preset's name, or sizes of your own. `{}` holds nothing but `units`. */
  readonly preset?: string | PresetContents;
  /** Your own units, which join the preset's. */
  readonly units?: readonly OwnUnit[];
}

export interface LoadedBoard {
  /** The name or absolute path by which `loadBoard` finds the board from any folder. */
  readonly source: string;
  readonly design: BoardDesign;
  readonly units: readonly UserUnit[];
}

const FIELDS = [
  ...['name', 'extends', 'preset', 'units', 'part', 'oscillator', 'clockHz', 'laneClockHz'],
  ...['link', 'reset', 'leds', 'heldHigh', 'pulledUp', 'flashClockHz', 'loader'],
];

/** Checks a description of your own board or preset, and returns it. Throws `INVALID_CONFIG`. */
export function defineBoard(board: BoardDescription): BoardDescription {
  complete(board);
  return board;
}

type CompleteBoard = BoardHardware & Required<Pick<BoardDescription, 'preset' | 'units'>>;

function complete(description: BoardDescription): CompleteBoard {
  checkKnownKeys('a board', description, FIELDS);
  const base = BUILT_IN_BOARDS.find(({ name }) => name === description.extends);
  const known = base !== undefined || description.extends === undefined;
  checkConfig(known, 'extends', `one of ${BOARD_NAMES.join(', ')}`, description.extends);
  const { pulledUp = [], flashClockHz, ...inherited } = base ?? {};
  const given = { preset: {}, units: [], ...inherited, ...description } as CompleteBoard;
  const baseFifo = base?.link.kind === 'fifo' && given.link === base.link ? base.link : undefined;
  if (baseFifo) Object.assign(given, { link: { ...baseFifo, siwu: undefined } });
  if (given.laneClockHz !== undefined && !contentsOf(given.preset).montgomery) {
    if (description.laneClockHz !== undefined)
      warnOnce("the board's laneClockHz is ignored, since its preset has no Montgomery lanes");
    Object.assign(given, { laneClockHz: undefined });
  }
  checkBoard(given);
  // The base's pull-ups, SIWU# and flash clock belong to its part, and give way to pins that the file uses.
  const samePackage = given.part.package.toUpperCase() === base?.part.package.toUpperCase();
  const isFree = (pin: string): boolean => !padsOf(given).some((pad) => pad.pin === pin);
  const link = baseFifo?.siwu && isFree(baseFifo.siwu) ? baseFifo : given.link;
  const board = samePackage
    ? { pulledUp: pulledUp.filter(isFree), flashClockHz, ...given, link }
    : given;
  clockModule(board);
  checkConfig(Array.isArray(board.units), 'units', 'a list', typeof board.units);
  board.units.forEach(descriptionOf);
  presetOf('trial', contentsOf(board.preset), linkOf(board));
  return board;
}

/** One of an iCE40's 30 block RAMs holds this many 16-bit words. */
const ICE40_DEPTH = 256;

/** On an iCE40, a core's bench and its queues are as shallow as a block RAM, so that they fit. */
async function slotsOfUnits(units: readonly UserUnit[], { part }: BoardHardware): Promise<Slot[]> {
  if (part.family !== 'ice40') return (await hardwareOf(units, logToStderr)).map(slotOf);
  const shallow = units.map((unit) => {
    if (!isCore(unit) || unit.plan.description.bufferBeats !== undefined) return unit;
    return { ...unit, plan: resized(unit.plan, Math.min(unit.plan.bufferBeats, ICE40_DEPTH)) };
  });
  return (await hardwareOf(shallow, logToStderr)).map((unit) =>
    unit.family === CORE_FAMILY
      ? { unit, operandDepth: ICE40_DEPTH, resultDepth: ICE40_DEPTH }
      : slotOf(unit),
  );
}

/** A built-in board by its name, or else the board that a file describes. */
export async function loadBoard(nameOrFile: string): Promise<LoadedBoard> {
  const load = async (description: BoardDescription, source: string): Promise<LoadedBoard> => {
    const { preset: chosen, units: own, ...hardware } = complete(description);
    const units = own.map(descriptionOf);
    const name =
      typeof chosen === 'string' && units.length === 0
        ? chosen
        : hardware.name.replaceAll('-', '_');
    const preset = presetOf(name, contentsOf(chosen), linkOf(hardware));
    const slots = [...preset.slots, ...(await slotsOfUnits(units, hardware))];
    return { source, units, design: boardDesign({ ...hardware, preset: { ...preset, slots } }) };
  };
  const builtIn = BUILT_IN_BOARDS.find(({ name }) => name === nameOrFile.toLowerCase());
  if (builtIn) return load(builtIn, builtIn.name);
  if (!existsSync(nameOrFile)) {
    throw invalidArgument(
      `there is no board or file ${JSON.stringify(nameOrFile)}; the boards are ${BOARD_NAMES.join(', ')}`,
    );
  }
  return loadUserFile(nameOrFile, ['defineBoard'], (exported) =>
    load(exported as BoardDescription, resolve(nameOrFile)),
  );
}
