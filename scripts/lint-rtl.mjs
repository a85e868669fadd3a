// Runs Verilator's full lint on every preset, every link, every board and every kind of core's bench.
import { createJiti } from 'jiti';
import { lintDesign } from '../dist/firmware-rtl/toolchain/lint.js';
import { BOARD_MODULE, boardDesign } from '../dist/firmware-rtl/boards/board-design.js';
import { linkOf } from '../dist/firmware-rtl/boards/board.js';
import { BUILT_IN_BOARDS } from '../dist/firmware-rtl/boards/built-in.js';
import { generateDesign } from '../dist/firmware-rtl/generate.js';
import {
  LINK_KINDS,
  linkHardware,
  namedPreset,
  PRESET_NAMES,
  presetOfUnits,
} from '../dist/firmware-rtl/presets.js';
import { hardwareOf } from '../dist/firmware-rtl/units/user/rtl.js';

for (const name of PRESET_NAMES) {
  // No unit's RTL depends on the link, so the largest presets are linted behind one only.
  const isLarge = namedPreset(name).slots.length > 10;
  for (const kind of isLarge ? ['dma'] : LINK_KINDS) {
    await lintDesign(generateDesign(namedPreset(name, linkHardware(kind))), console.error);
    console.log(`RTL lint is clean: preset ${name}, ${kind} link`);
  }
}

for (const board of BUILT_IN_BOARDS) {
  // Verilator knows no vendor's PLL, and a board that runs at its oscillator's rate has none.
  const preset = namedPreset(board.preset, linkOf(board));
  const clocks = { clockHz: board.oscillator.hz, laneClockHz: undefined };
  // Nor does it know a vendor's multipliers, RAMs and I/O cells. `npm run test:netlist` has models of those.
  const plain = new Map(generateDesign(preset).files.map((file) => [file.name, file]));
  const design = boardDesign({ ...board, ...clocks, preset });
  const files = design.files.map((file) => plain.get(file.name) ?? file);
  await lintDesign({ ...design, files }, console.error, BOARD_MODULE);
  console.log(`RTL lint is clean: board ${board.name}`);
}

const cores = await createJiti(import.meta.url).import('../hil-tests/tests/cores/cores.ts');
for (const core of cores.EVERY_KIND) {
  const preset = presetOfUnits(await hardwareOf([core], console.error), linkHardware('dma'));
  await lintDesign(generateDesign(preset), console.error);
  console.log(`RTL lint is clean: core ${core.name}`);
}
