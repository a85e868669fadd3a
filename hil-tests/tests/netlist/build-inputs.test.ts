// Defines, parameters, headers and data files mean the same to the emulator, `generate` and Yosys.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { generateDesign, writeDesign } from '../../../firmware-rtl/generate.js';
import { linkHardware, presetOfUnits } from '../../../firmware-rtl/presets.js';
import { requireSynthesisTool } from '../../../firmware-rtl/toolchain/synthesis-tools.js';
import { synthesise } from '../../../firmware-rtl/toolchain/synthesis.js';
import { hardwareOf } from '../../../firmware-rtl/units/user/rtl.js';
import { loadUnits } from '../../harness/catalog.js';
import { longhand, scratchFolder } from '../support/command.js';
import { quiet } from '../support/devices.js';
import { folderOf } from '../support/files.js';

const scratch = scratchFolder();

const unitFile = (name, rest) => ({
  [`${name}.mjs`]: `import { unit } from './units.mjs'; export default unit('${name}', ${rest});`,
});

/** Three units of one module, which gives table[x] + STEP + Offset. Two of them can share it. */
function project() {
  const folder = folderOf(scratch, {
    'rtl/lookup.v': `\`timescale 1ns/1ps
      \`include "step.vh"
      module lookup #(parameter Table = "absent.hex", parameter [7:0] Offset = 0) (
        input clk_i, rst_i, job_valid_i, x_valid_i, z_ready_i, input [7:0] x_digit_i,
        output job_ready_o, x_ready_o, z_valid_o, z_last_o, output [7:0] z_digit_o);
        reg [7:0] byte [0:3];
        reg do;
        initial $readmemh(Table, byte);
        always @(posedge clk_i) do <= #1 !rst_i && (do ? !(x_valid_i && z_ready_i) : job_valid_i);
        assign {job_ready_o, x_ready_o, z_valid_o, z_last_o} = {!do, do && z_ready_i, do && x_valid_i, 1'b1};
        assign z_digit_o = byte[x_digit_i[1:0]] + \`STEP + Offset;
      endmodule`,
    'inc/step.vh': "`ifndef STEP\n`define STEP 8'd1\n`endif\n",
    'tables/a/t.hex': '10 20 30 40\n',
    'tables/b/t.hex': '50 60 70 80\n',
    'units.mjs': `const at = (path) => new URL(path, import.meta.url);
      export const unit = (name, table, first, Offset, defines) => ({
        name, module: 'lookup', operandBits: 8, resultBits: 8, defines,
        sources: [at('rtl/lookup.v')], includeDirs: [at('inc')], dataFiles: [at('tables/' + table)],
        parameters: { Table: table, Offset },
        operations: { get: { args: [{ bits: 2 }], reference: (x) => first + 16n * x } },
      });`,
    ...unitFile('stepped', `'a/t.hex', 0x17n, 0, { STEP: "8'd7" }`),
    ...unitFile('plain', "'a/t.hex', 0x11n, 0"),
    ...unitFile('offset', "'b/t.hex', 0x53n, 2, { STEP: false }"),
  });
  const files = ['stepped', 'plain', 'offset'].map((name) => join(folder, `${name}.mjs`));
  return { folder, files, options: files.flatMap((file) => ['--with', file]) };
}

it('gives each unit its own inputs in the emulator, and sees an edited table', async () => {
  const { folder, options } = project();
  const cwd = folderOf(scratch, { 't.hex': 'ff ff ff ff\n' });
  const test = () => longhand(['test', ...options, '--cases', '8'], { cwd });
  expect(await test()).toMatchObject({ status: 0 });
  writeFileSync(join(folder, 'tables/b/t.hex'), '50 60 70 81\n');
  expect(await test()).toMatchObject({ status: 1, stdout: expect.stringContaining('gave 0x84') });
});

it('generates the data files, which a later design removes', async () => {
  const cwd = folderOf(scratch, {});
  await longhand(['generate', 'rtl', ...project().options], { cwd });
  const { dataFiles } = JSON.parse(readFileSync(join(cwd, 'rtl/manifest.json'), 'utf8'));
  const tables = dataFiles.map((name) => readFileSync(join(cwd, 'rtl', name), 'utf8'));
  expect(new Set(tables)).toEqual(new Set(['10 20 30 40\n', '50 60 70 80\n']));
  await longhand(['generate', 'rtl', '--preset', 'loopback'], { cwd });
  expect(readdirSync(join(cwd, 'rtl')).filter((name) => /hex|lookup/.test(name))).toEqual([]);
});

it('gives each unit its own inputs in synthesis', async () => {
  const units = await hardwareOf(await loadUnits(project().files), quiet);
  const design = generateDesign(presetOfUnits(units, linkHardware('dma')));
  const folder = folderOf(scratch, {});
  await writeDesign(design, folder, 'a test');
  const yosys = await requireSynthesisTool('yosys', quiet);
  const place = { folder, part: { family: 'ice40', device: 'up5k' }, progress: quiet };
  const instances = units.map(
    ({ name, module }, index) =>
      `${module} u_${name} (.x_digit_i(8'd3), .z_digit_o(z[${8 * index}+:8]));`,
  );
  const top = {
    name: 'top.sv',
    text: `module top (output [23:0] z); ${instances.join(' ')} endmodule`,
  };
  writeFileSync(join(folder, top.name), top.text);
  await synthesise(yosys, place, { files: [...design.files, top], top: 'top' });
  const { ports } = JSON.parse(readFileSync(join(folder, 'netlist.json'), 'utf8')).modules.top;
  expect(parseInt(ports.z.bits.toReversed().join(''), 2)).toBe(0x83_41_47);
});
