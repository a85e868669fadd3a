// Files that only the tools can see a design read: an edit to one must not leave an old build in use.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { requireSynthesisTool } from '../../../firmware-rtl/toolchain/synthesis-tools.js';
import { inputsOfSynthesis, synthesise } from '../../../firmware-rtl/toolchain/synthesis.js';
import { longhand, scratchFolder } from '../support/command.js';
import { quiet } from '../support/devices.js';
import { probeUnit } from '../support/probe-unit.js';

const cwd = scratchFolder();

it('builds the emulator again for a header that a macro names', async () => {
  const { folder, file } = probeUnit(cwd, 'sound');
  const header = join(folder, 'a hidden header.svh');
  const step = `\`define HEADER "${header}"\n\`include \`HEADER\n`;
  writeFileSync(join(folder, 'inc/step.svh'), step);
  const statusWith = async (value) => {
    writeFileSync(header, `\`define STEP 8'd${value}\n`);
    return (await longhand(['test', '--with', file, '--cases', '2'], { cwd })).status;
  };
  expect([await statusWith(1), await statusWith(2), await statusWith(1)]).toEqual([0, 1, 0]);
});

it('synthesises again for the file of a $readmemh', async () => {
  const folder = join(cwd, 'work');
  mkdirSync(folder);
  const text = `module rom (input logic [1:0] a, output logic q);
    logic words[4];
    initial $readmemh("../words.hex", words);
    assign q = words[a];
  endmodule`;
  writeFileSync(join(folder, 'rom.sv'), text);
  const yosys = await requireSynthesisTool('yosys', quiet);
  const place = { folder, part: { family: 'ice40', device: 'up5k' }, progress: quiet };
  const tableWith = async (words) => {
    writeFileSync(join(cwd, 'words.hex'), words);
    await synthesise(yosys, place, { files: [{ name: 'rom.sv', text }], top: 'rom' });
    const { cells } = JSON.parse(readFileSync(join(folder, 'netlist.json'), 'utf8')).modules.rom;
    return Object.values(cells).map(({ parameters }) => parameters.LUT_INIT);
  };
  expect(await tableWith('0 1 1 0')).not.toEqual(await tableWith('0 0 0 1'));
  expect(await inputsOfSynthesis(folder)).toContainEqual({ path: join(cwd, 'words.hex') });
});
