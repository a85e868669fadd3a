import { existsSync } from 'node:fs';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { LonghandError } from '../../protocol/errors.js';
import { hashOf } from '../hash.js';
import { isUsersFile, sourceNames, type RtlFile } from '../verilog.js';
import { changeOfInputs, readPrerequisites, recordInputs, type Input } from './inputs.js';
import { FAMILIES, type Part } from './parts.js';
import type { Log } from './run.js';
import type { SynthesisTool } from './synthesis-tools.js';

export const NETLIST_FILE = 'netlist.json';
export const ROUTED_FILE = 'routed.txt';
export const ROUTER_LOG = 'nextpnr.log';
export const DELAYS_FILE = 'delays.sdf';
const REPORT_FILE = 'report.json';
const DEPENDENCY_FILE = 'yosys.d';
const SILENCE_MINUTES = 30;

/** A folder that holds RTL, and the part that it is meant for. */
export interface Workplace {
  readonly folder: string;
  readonly part: Part;
  /** Told what the tool is doing, many times. */
  readonly progress: Log;
}

/** Modules in `repeated` are synthesised once, however many copies there are. */
export async function synthesise(
  yosys: SynthesisTool,
  { folder, part, progress }: Workplace,
  { files, top, repeated = [] }: { files: readonly RtlFile[]; top: string; repeated?: string[] },
): Promise<void> {
  const script = [
    ...readCommands(files),
    `hierarchy -top ${top}`,
    ...repeated.map((module) => `setattr -mod -set keep_hierarchy 1 ${module}`),
    FAMILIES[part.family].synthesis(part, top),
    // A floorplan knows cells by their names. Naming those of a wide shifter takes Yosys many minutes.
    ...(repeated.length > 0 ? ['autoname'] : []),
    'hierarchy -check',
    'blackbox =A:whitebox',
    ...(repeated.length > 0 ? ['setattr -mod -unset keep_hierarchy', 'flatten'] : []),
    `write_json ${NETLIST_FILE}`,
  ];
  // A stamp of the netlist's sources spares another placer seed a second synthesis.
  const stamp = hashOf([yosys.version, ...script, ...files.map(({ text }) => text)]);
  const stampFile = join(folder, 'netlist.hash');
  const earlier = await readFile(stampFile, 'utf8').catch(() => '');
  if (earlier === stamp && existsSync(join(folder, NETLIST_FILE)) && !changeOfInputs(folder))
    return;
  await rm(stampFile, { force: true });
  const started = Date.now();
  await yosys.run(['-v', '2', '-l', 'yosys.log', '-E', DEPENDENCY_FILE, '-p', script.join('; ')], {
    cwd: folder,
    onLine: (line) => {
      const pass = /^[\d.]+ Executing (\w+) pass/.exec(line)?.[1];
      if (pass) progress(`synthesis: ${pass.toLowerCase()}`);
    },
  });
  await recordInputs(folder, await inputsOfSynthesis(folder), started);
  await writeFile(stampFile, stamp);
}

/**
 * A user's modules are elaborated only with the parameters of their instances, since their
 * defaults may name a data file that does not exist. A `.vlt` file is for Verilator alone.
 */
function readCommands(files: readonly RtlFile[]): string[] {
  const runs: { options: string; files: RtlFile[] }[] = [];
  for (const file of files.filter((each) => sourceNames([each]).length > 0)) {
    if (file.name.endsWith('.vlt')) continue;
    const options = `${file.isVerilog2005 ? '' : ' -sv'}${isUsersFile(file) ? ' -defer' : ''}`;
    if (runs.at(-1)?.options !== options) runs.push({ options, files: [] });
    runs.at(-1)?.files.push(file);
  }
  return runs.map((run) => `read_verilog${run.options} ${sourceNames(run.files).join(' ')}`);
}

/** The files that Yosys read for the netlist in `folder`, those of `$readmemh` among them. */
export async function inputsOfSynthesis(folder: string): Promise<Input[]> {
  return (await readPrerequisites(DEPENDENCY_FILE, folder)).map((path) => ({ path }));
}

export interface Usage {
  readonly used: number;
  readonly available: number;
}

export interface Routed {
  readonly luts: Usage;
  readonly blockRams: Usage;
  readonly multipliers: Usage;
  /** The highest frequency of each clock, and the one that it must reach, by its net's name. */
  readonly clocks: Readonly<Record<string, { achieved: number; constraint: number }>>;
}

/**
 * The static placer spreads cells until a tenth of them overlap. From some seeds it stops short of
 * that, and leaves wires nearly twice as long: a full part then routes for hours, and misses its clock.
 */
const MAX_OVERLAP_PERCENT = 15;

/** A placement that was not worth routing. Another seed will likely do. */
export class PoorPlacement extends Error {}

/**
 * Runs nextpnr, and leaves timing for the caller to judge. Without `pinned`, it chooses the pins.
 * With `withDelays`, it also writes the delay of every wire and cell.
 */
export async function placeAndRoute(
  nextpnr: SynthesisTool,
  { folder, part, progress }: Workplace,
  {
    mhz,
    seed,
    pinned,
    mayGiveUp,
    withDelays,
  }: { mhz: number; seed: number; pinned: boolean; mayGiveUp?: boolean; withDelays?: boolean },
): Promise<Routed> {
  const { routerOptions, constraints, routedOption, cells } = FAMILIES[part.family];
  const overfull: string[] = [];
  await rm(join(folder, REPORT_FILE), { force: true });
  progress('placement');
  const args = [
    ...[`--${part.device}`, '--package', part.package, ...routerOptions(part)],
    ...(pinned
      ? [constraints.option, constraints.file, routedOption, ROUTED_FILE]
      : [constraints.none]),
    ...['--json', NETLIST_FILE, '--freq', String(mhz), '--seed', String(seed)],
    ...['--timing-allow-fail', '--report', REPORT_FILE, '-l', ROUTER_LOG],
    ...(withDelays ? ['--sdf', DELAYS_FILE] : []),
  ];
  // The placers take very long to give up on a design that is too large.
  const stop = new AbortController();
  const silence = setTimeout(() => {
    stop.abort();
  }, SILENCE_MINUTES * 60_000).unref();
  let overlap = 0;
  const onLine: Log = (line) => {
    silence.refresh();
    overlap = Number(/^Info: overlap: COMB=([\d.]+)%/.exec(line)?.[1] ?? overlap);
    if (mayGiveUp && overlap > MAX_OVERLAP_PERCENT && line.includes('simulated annealing placer'))
      stop.abort(new PoorPlacement(`the placer left ${overlap}% of the logic overlapping`));
    const [, cell, used, available] = /^Info:\s+(\w+): +(\d+)\/ *(\d+) /.exec(line) ?? [];
    if (Number(used) > Number(available)) overfull.push(`${used} ${cell} of ${available}`);
    else if (overfull.length > 0 && cell === undefined) stop.abort();
    const arcs = /^Info: +\d+ \|.*\|.*\| *(\d+)\|/.exec(line)?.[1];
    const iteration = /iter(?:=|ation #)(\d+)/.exec(line)?.[1];
    if (arcs) progress(`routing: ${arcs} connections left`);
    else if (iteration) progress(`placement: iteration ${iteration}`);
  };
  await nextpnr
    .run(args, { cwd: folder, onLine, signal: stop.signal })
    .catch((cause: unknown) => {
      if (stop.signal.reason instanceof PoorPlacement) throw stop.signal.reason;
      if (!stop.signal.aborted && overfull.length === 0) throw cause;
      const message =
        overfull.length > 0
          ? `the design does not fit the ${part.device}: it needs ${overfull.join(', ')}`
          : `nextpnr made no progress for ${SILENCE_MINUTES} minutes; the part may be too full`;
      throw new LonghandError('BUILD_FAILED', message, { cause });
    })
    .finally(() => {
      clearTimeout(silence);
    });

  const { utilization, fmax } = JSON.parse(await readFile(join(folder, REPORT_FILE), 'utf8')) as {
    utilization: Record<string, Usage>;
    fmax: Routed['clocks'];
  };
  const usage = (cell: string): Usage => {
    const { used = 0, available = 0 } = utilization[cell] ?? {};
    return { used, available };
  };
  return {
    luts: usage(cells.luts),
    blockRams: usage(cells.blockRams),
    multipliers: usage(cells.multipliers),
    clocks: fmax,
  };
}
