import { readFile, writeFile } from 'node:fs/promises';
import type { Board } from './board.js';

interface Point {
  readonly x: number;
  readonly y: number;
}

interface Site extends Point {
  readonly bel: string;
}

interface Cell {
  readonly type: string;
  readonly attributes: Record<string, string>;
}

/** On an 85F, each of these columns starts a group of four multipliers, or of four block RAMs. */
const COLUMNS = [4, 13, 22, 31, 40, 49, 58, 69, 78, 87, 96, 105, 114];
const MULTIPLIER_ROWS = [10, 34, 58] as const;
const RAM_ROWS = [22, 46, 70, 82] as const;
const GROUP_MIDDLE = 3;
const CENTRE = { x: 61, y: 70 };

const sitesOf = (rows: readonly number[], names: Record<number, string>): Site[] =>
  rows.flatMap((y) =>
    COLUMNS.flatMap((column) =>
      Object.entries(names).map(([offset, name]) => {
        const x = column + Number(offset);
        return { x, y, bel: `X${x}/Y${y}/${name}` };
      }),
    ),
  );

/** Left to itself, nextpnr scatters the last RAMs and multipliers of a full part across the chip. */
export function needsFloorplan({ part, preset }: Board): boolean {
  const engines = preset.slots.filter(({ unit }) => unit.family === 'vlp').length;
  return part.device.endsWith('85k') && engines > 1 && engines <= COLUMNS.length / 2;
}

/**
 * Gives each engine a strip of the chip, by fixing its multipliers and RAMs in a flat netlist.
 * Its lanes make a ring at the top, and its selector and its program sequencer lie below them.
 */
export async function applyFloorplan(path: string, top: string, { preset }: Board): Promise<void> {
  const netlist = JSON.parse(await readFile(path, 'utf8')) as {
    modules: Record<string, { cells: Record<string, Cell> } | undefined>;
  };
  const engines = preset.slots.filter(({ unit }) => unit.family === 'vlp');
  const free: Record<string, Site[] | undefined> = {
    MULT18X18D: sitesOf(MULTIPLIER_ROWS, {
      0: 'MULT18_0',
      1: 'MULT18_1',
      4: 'MULT18_4',
      5: 'MULT18_5',
    }),
    DP16KD: sitesOf(RAM_ROWS, { 0: 'EBR0', 2: 'EBR1', 4: 'EBR2', 6: 'EBR3' }),
  };

  const wishes = Object.entries(netlist.modules[top]?.cells ?? {}).flatMap(([name, cell]) => {
    const engine = Number(/\bu_(?:unit|slot)(\d+)\./.exec(name)?.[1]);
    if (!free[cell.type]) return [];
    // The rest are fixed too: the placer never settles if only a few are left to it.
    if (!(engine < engines.length)) return { cell, at: CENTRE, turn: Number.MAX_SAFE_INTEGER };
    const lanes = engines[engine]?.unit.parameters.lanes ?? 0;
    return {
      cell,
      ...wishOf(name, cell.type === 'DP16KD', stripOf(engine, engines.length), lanes),
    };
  });
  for (const { cell, at } of wishes.sort((a, b) => a.turn - b.turn)) {
    const distance = ({ x, y }: Point): number => Math.abs(x - at.x) + Math.abs(y - at.y);
    const nearest = free[cell.type]?.sort((a, b) => distance(a) - distance(b)).shift();
    if (nearest) cell.attributes.BEL = nearest.bel;
  }
  await writeFile(path, JSON.stringify(netlist));
}

/** The middles of an engine's columns, from the chip's edge inwards. The centre is the shell's. */
function stripOf(engine: number, engines: number): number[] {
  const width = Math.floor(COLUMNS.length / engines);
  const fromEdge = engine % 2 === 0 ? COLUMNS : COLUMNS.toReversed();
  const first = width * Math.floor(engine / 2);
  return fromEdge.slice(first, first + width).map((column) => column + GROUP_MIDDLE);
}

/** Where a cell would best be, and in which turn it chooses. */
function wishOf(
  name: string,
  isRam: boolean,
  strip: readonly number[],
  lanes: number,
): { at: Point; turn: number } {
  const [high, middle, low] = MULTIPLIER_ROWS;
  const [edge = 0, ...rest] = strip;
  const centre = (edge + (strip.at(-1) ?? 0)) / 2;
  const lane = Number(/g_lane\[(\d+)\]/.exec(name)?.[1] ?? NaN);
  if (Number.isNaN(lane)) {
    if (!isRam) return { at: { x: centre, y: low }, turn: lanes };
    const forRunner = /\.u_(runner|control)\./.test(name);
    return { at: { x: centre, y: RAM_ROWS[forRunner ? 3 : 2] }, turn: lanes + Number(forRunner) };
  }
  const ring = [
    { x: edge, y: low },
    { x: edge, y: middle },
    ...strip.map((x) => ({ x, y: high })),
    ...rest.toReversed().map((x) => ({ x, y: middle })),
    ...rest.toReversed().map((x) => ({ x, y: low })),
  ];
  const { x = centre, y = low } = ring[lane] ?? {};
  // The RAMs stay inside the ring, between the rows of multipliers.
  return { at: isRam ? { x, y: RAM_ROWS[y === high ? 0 : 1] } : { x, y }, turn: lane };
}
