import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeDesign, type Design } from '../generate.js';
import { NOMINAL_CLOCK_HZ } from '../presets.js';
import { TOP_MODULE } from '../shell/top.js';
import type { Log } from './run.js';
import { requireSynthesisTool } from './synthesis-tools.js';

export interface RouteResult {
  readonly luts: number;
  readonly flipFlops: number;
  readonly blockRams: number;
  readonly multipliers: number;
  /** The highest frequency of each clock, by its port's name. */
  readonly clocksMhz: Record<string, number>;
}

interface NextpnrReport {
  readonly utilization: Record<string, { used: number } | undefined>;
  readonly fmax: Record<string, { achieved: number }>;
}

/** Routes the design for the ULX3S's part, an LFE5U-85F of the slowest grade, with free pins. */
export async function trialRoute(
  design: Design,
  folder: string,
  seed: number,
  log: Log,
): Promise<RouteResult> {
  const yosys = await requireSynthesisTool('yosys', log);
  const nextpnr = await requireSynthesisTool('nextpnr-ecp5', log);
  await writeDesign(design, folder, 'npm run route');

  log('Synthesising with Yosys');
  const sources = design.files.map((file) => file.name).join(' ');
  const script = `read_verilog -sv ${sources}; synth_ecp5 -top ${TOP_MODULE} -json netlist.json`;
  await yosys(['-q', '-l', 'yosys.log', '-p', script], folder);

  log('Placing and routing with nextpnr; this takes several minutes');
  await nextpnr(
    [
      ...['--85k', '--package', 'CABGA381', '--speed', '6', '--json', 'netlist.json'],
      ...['--freq', String(NOMINAL_CLOCK_HZ / 1e6), '--seed', String(seed), '--timing-allow-fail'],
      ...['--lpf-allow-unconstrained', '--report', 'report.json', '-q', '-l', 'nextpnr.log'],
    ],
    folder,
  );

  const report = JSON.parse(await readFile(join(folder, 'report.json'), 'utf8')) as NextpnrReport;
  const used = (cell: string): number => report.utilization[cell]?.used ?? 0;
  const clocks = Object.entries(report.fmax).map(([net, { achieved }]): [string, number] => [
    /\w*clk\w*/.exec(net)?.[0] ?? net,
    Math.floor(achieved * 10) / 10,
  ]);
  return {
    luts: used('TRELLIS_COMB'),
    flipFlops: used('TRELLIS_FF'),
    blockRams: used('DP16KD'),
    multipliers: used('MULT18X18D'),
    clocksMhz: Object.fromEntries(clocks),
  };
}
