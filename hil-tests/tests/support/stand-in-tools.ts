// Scripts that play the parts of the board tools. `npm run route` runs the real ones.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKER = `fs.writeFileSync(args.at(-1), fs.readFileSync(args.at(-2)));`;

const router = (routed) => `const after = (flag) => args[args.indexOf(flag) + 1];
  const { MHZ, CELLS = 4000, KIND = 'ICESTORM_LC' } = process.env;
  console.error('Info: \\t ' + KIND + ': ' + CELLS + '/ 5280 75%\\n\\nInfo: Placing');
  const isPoor = after('--seed') === process.env.POOR_SEED;
  console.error('Info: overlap: COMB=' + (isPoor ? 19.6 : 9.9) + '%\\nInfo: Running simulated annealing placer');
  if (CELLS > 5280 || isPoor) setInterval(() => {}, 1000);
  fs.writeFileSync(after('${routed}'), 'routed at ' + MHZ);
  fs.writeFileSync(after('--report'), JSON.stringify({
    utilization: { ICESTORM_LC: { used: Number(CELLS), available: 5280 } },
    fmax: { clk: { achieved: Number(MHZ.split(',')[after('--seed') - 1]), constraint: Number(after('--freq')) } },
  }));`;

const LOADER = `fs.writeFileSync('loaded.json', JSON.stringify(args));
  if (process.env.UNPLUGGED) { console.error('unable to open ftdi device'); process.exit(1); }`;

const TOOLS = [
  ['yosys', '0.71', `fs.writeFileSync(args[args.indexOf('-E') + 1], 'netlist.json:');`],
  ['icepack', '', PACKER],
  ['ecppack', '', PACKER],
  ['nextpnr-ice40', '0.11', router('--asc')],
  ['nextpnr-ecp5', '0.11', router('--textcfg')],
  ['openFPGALoader', 'v0.10', LOADER],
];

/** Returns a PATH that finds them first. MHZ lists what each seed routes for. */
export function standInTools(folder) {
  const bin = join(folder, 'bin');
  mkdirSync(bin);
  for (const [name, version, body] of TOOLS) {
    const script = `#!${process.execPath}
const fs = require('node:fs');
const args = process.argv.slice(2);
if (/^--(version|help)$/.test(args[0])) console.log('${name} ${version}');
else { ${body} }`;
    writeFileSync(join(bin, name), script, { mode: 0o755 });
  }
  return `${bin}:${process.env.PATH}`;
}
