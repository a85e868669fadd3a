// Synthesises, places and routes a preset for an ECP5 85F, with no pin constraints, and prints
// what it takes and how fast it runs. Usage: npm run route -- [preset] [link] [seed]
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { generateDesign } from '../dist/firmware-rtl/generate.js';
import {
  FIFO_CLOCK_HZ,
  linkHardware,
  namedPreset,
  NOMINAL_CLOCK_HZ,
} from '../dist/firmware-rtl/presets.js';
import { trialRoute } from '../dist/firmware-rtl/toolchain/trial-route.js';

const [preset = 'default', link = 'uart', seed = '1'] = process.argv.slice(2);
const design = generateDesign(namedPreset(preset, linkHardware(link)));
const folder = await mkdtemp(join(tmpdir(), 'longhand-route-'));
const result = await trialRoute(design, folder, Number(seed), console.error);
console.log(JSON.stringify({ preset, link, rtlHash: design.rtlHash, ...result }, null, 2));
console.error(`The tools' logs are in ${folder}`);
const targets = { clk_i: NOMINAL_CLOCK_HZ, ft_clk_i: FIFO_CLOCK_HZ };
for (const [clock, mhz] of Object.entries(result.clocksMhz)) {
  if (mhz * 1e6 >= targets[clock]) continue;
  console.error(`${clock} misses ${targets[clock] / 1e6} MHz.`);
  process.exitCode = 1;
}
