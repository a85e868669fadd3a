import { join, relative } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { scratchFolder } from '../../../hil-tests/tests/support/command.js';
import { folderOf } from '../../../hil-tests/tests/support/files.js';
import { mergeUnits } from '../../merge-units.js';
import { checkBuildInputs } from './build-inputs.js';
import { elaborate, inputFilesOf } from './elaborate.js';

const scratch = scratchFolder();
const inFolder = (base, inputs) =>
  elaborate({ name: 'u', module: 'm', sources: ['m.sv'], base, ...inputs }, () => {});
const build = (texts, inputs) => inFolder(folderOf(scratch, texts), inputs);
const widths = ({ ports }) => Object.fromEntries(ports.map(({ name, bits }) => [name, bits]));
const sized = (before) => `${before}\nmodule m (input [\`W-1:0] a); endmodule\n`;

const TYPED = {
  'm.sv': `module m import p::*; #(parameter W = 8, parameter mode_e Mode = Slow, parameter [3:0] Nibble = 0,
      parameter logic signed [99:0] Wide = 0, parameter string Text = "", parameter type T = logic,
      localparam Local = 1) (
    input logic signed [W-1:0] a, input pair_t pair, input mode_e mode, input logic [2:0][3:0] grid,
    output logic [7:0] rows [3:0][2], input \\a+b , input int delete, input T t, input [Mode:0] by_mode);
  endmodule`,
  'p.sv': `package p; typedef enum logic [1:0] { Slow, Fast = 2 } mode_e;
    typedef struct packed { logic [4:0] x; mode_e mode; } pair_t; endpackage`,
};
const typed = (parameters, module = 'm') =>
  build(TYPED, { sources: ['m.sv', 'p.sv'], parameters, module });

describe('ports', () => {
  it('have their widths with the parameters applied, whatever their types and names', async () => {
    const Text = '"); $finish;\n`W';
    const found = await typed({
      W: 70,
      Mode: 'p::Fast',
      T: 'logic [8:0]',
      Wide: -(2n ** 80n),
      Text,
    });
    expect(widths(found)).toEqual({
      ...{ a: 70, pair: 7, mode: 2, grid: 12, rows: 64, 'a+b': 1, delete: 32, t: 9, by_mode: 3 },
    });
    expect(found.ports.filter(({ signed }) => signed).map(({ name }) => name)).toEqual([
      'a',
      'delete',
    ]);
    expect(found.ports[4]).toMatchObject({
      direction: 'output',
      unpacked: [
        [3, 0],
        [0, 1],
      ],
    });
    expect(found.files.map(({ name }) => name)).toEqual(['p.sv', 'm.sv']);
    expect(found.parameters.find(({ name }) => name === 'Wide').value).toBe(
      `100'hfffff${'0'.repeat(20)}`,
    );
    expect(found.overrides).not.toMatch(/[\n`]/);
  });

  it("are read from old Verilog that has SystemVerilog's keywords as names", async () => {
    const text = `\`timescale 1ns/1ps\n\`default_nettype none\nmodule m (bit, do);
      input wire [3:0] bit; output reg do; always @* do = #1 bit[0]; endmodule`;
    const texts = {
      'm.v': text,
      'n.v': 'module n (input logic a); assign implicit = a; endmodule',
    };
    const found = await build(texts, { sources: ['m.v', 'n.v'] });
    expect(widths(found)).toEqual({ bit: 4, do: 1 });
    expect(found.files.map((file) => file.isVerilog2005)).toEqual([true, undefined]);
  });

  it.each([
    ['interface bus; logic a; endinterface\nmodule m (bus b); endmodule', /m\.sv:2: .* interface/],
    ['module m (input real r); endmodule', /m\.sv:1: the port r is not a wire/],
  ])('are refused in %j', (text, message) =>
    expect(build({ 'm.sv': text })).rejects.toThrow(message),
  );
});

it.each([
  [{ mode: 1 }, 'has no parameter mode that can be set; did you mean "Mode"?'],
  [{ Local: 2 }, 'has no parameter Local that can be set'],
  [{ Nibble: 16 }, 'has 4 bits, which cannot hold 16'],
  [{ Nibble: 1.5 }, 'cannot hold 1.5'],
  [{ Mode: 'Fast' }, "is written 'package::NAME'"],
  [{ Wide: '64' }, 'give it a number'],
])('refuses the parameters %j', (parameters, message) =>
  expect(typed(parameters)).rejects.toThrow(message),
);

it.each([
  { defines: { A: '1\n`define B' } },
  { defines: { A: '1 \\' } },
  { defines: { A: '/* 1' } },
  { defines: { 'A B': 1 } },
  { parameters: { A: NaN } },
  { includeDirs: 'inc' },
])('refuses the form of %j', (inputs) => {
  expect(() => checkBuildInputs({ sources: ['m.sv'], ...inputs })).toThrow('must be');
});

it('says where a missing module is, and what a misspelt one is near', async () => {
  await expect(typed({}, 'mm')).rejects.toThrow('did you mean "m"?');
  const texts = { 'm.sv': 'module m; leaf u (); endmodule', 'parts.v': 'module leaf; endmodule' };
  await expect(build(texts)).rejects.toThrow(/leaf is in \S+parts\.v; add that to sources/);
  const macros = { 'm.sv': sized(''), 'defs.vh': '`define W 1' };
  await expect(build(macros)).rejects.toThrow(/`W is in \S+defs\.vh; add that to the start/);
});

it.each([
  ['`include "deep/w.svh"', {}],
  ['`include `HEADER', { HEADER: '"deep/w.svh"' }],
  [
    '`ifndef HEADER\n`define HEADER "none.svh"\n`endif\n`include `HEADER',
    { HEADER: '"deep/w.svh"' },
  ],
  ['`define IN(name) `"deep/name.svh`"\n`include `IN(w)', {}],
])('finds the header of %j', async (lines, defines) => {
  const texts = {
    'm.sv': sized(lines),
    'inc/deep/w.svh': '`include "v.svh"',
    'inc/deep/v.svh': '`define W 5',
  };
  expect(widths(await build(texts, { includeDirs: ['inc'], defines }))).toEqual({ a: 5 });
});

describe('a file list', () => {
  it('gives sources, folders, defines and libraries, all of which are watched', async () => {
    vi.stubEnv('PARTS', 'parts');
    const base = folderOf(scratch, {
      'ip/all.f':
        '// top\n+incdir+inc +define+X=2+Y /* and */ -F ${PARTS}/more.f\n-DZ=4 a/m.sv # end',
      'ip/parts/more.f': '-y lib +libext+.vlib -v cell.v ../b/m.sv',
      'ip/a/m.sv':
        '`include "w.svh"\nmodule m (input [`W-1:0] a); leaf l (); other o (); endmodule',
      'ip/b/m.sv': 'module other; one c (); endmodule',
      'ip/inc/w.svh': '`define W (`X + `Y + `Z)',
      'ip/parts/cell.v': 'module one; endmodule',
      'ip/parts/lib/leaf.vlib': 'module leaf; endmodule',
      'ip/parts/lib/unused.vlib': 'not Verilog',
    });
    const inputs = { sources: ['ip/all.f'], defines: { Z: 8 } };
    expect(widths(await inFolder(base, inputs))).toEqual({ a: 11 });
    const watched = inputFilesOf({ base, ...inputs }).map((path) =>
      relative(join(base, 'ip'), path),
    );
    expect(watched.sort()).toEqual(
      'a/m.sv all.f b/m.sv inc/w.svh parts/cell.v parts/lib/leaf.vlib parts/more.f'.split(' '),
    );
  });

  it.each([
    ['\n-GW=3', /a\.f:2: -GW=3 is not known/],
    ['-f b.f', /b\.f:1: the lists name each other in a cycle/],
    ['$LONGHAND_UNSET/m.sv', /a\.f:1: the environment variable LONGHAND_UNSET is not set/],
    ['gone.sv', /a\.f:1: gone\.sv is not in/],
  ])('is refused with %j, and still watched', async (text, message) => {
    const base = folderOf(scratch, { 'a.f': text, 'b.f': '-F a.f' });
    await expect(inFolder(base, { sources: ['a.f'] })).rejects.toThrow(message);
    expect(inputFilesOf({ base, sources: ['a.f'] })).toContain(join(base, 'a.f'));
  });
});

it('copies the data files that are listed, beside a source or named by a parameter', async () => {
  const text = `module m #(parameter File = "", Log = "notes.txt") (); logic [7:0] a[1], b[1], c[1];
    initial begin $readmemh("../near/rom.hex", a); $readmemh("far.hex", b); $readmemh(File, c); end
  endmodule`;
  const texts = {
    'rtl/m.sv': text,
    'near/rom.hex': '1',
    'x/far.hex': '2',
    'y/rom.hex': '3',
    'notes.txt': 'prose',
  };
  const inputs = {
    sources: ['rtl/m.sv'],
    dataFiles: ['x/far.hex'],
    parameters: { File: 'y/rom.hex' },
  };
  const { files, overrides } = await build(texts, inputs);
  const data = Object.fromEntries(
    files.filter(({ isData }) => isData).map(({ name, text }) => [name, text]),
  );
  expect(data).toEqual({ 'far.hex': '2', 'rom.hex': '1', 'y_rom.hex': '3' });
  expect(files[0].text).toContain('$readmemh("rom.hex", a)');
  expect(overrides).toBe('#(.File("y_rom.hex")) ');
});

it('shares files among units, unless their defines give them other meanings', async () => {
  const base = folderOf(scratch, { 'm.sv': sized('`include "w.svh"'), 'w.svh': '`define W `X' });
  const unit = async (name, defines) => ({ name, ...(await inFolder(base, { name, defines })) });
  const units = [
    await unit('a', { X: 1 }),
    await unit('b', { X: 2 }),
    await unit('c', { X: 1, Y: 1 }),
  ];
  const files = Object.fromEntries(mergeUnits([], units).map(({ name, text }) => [name, text]));
  expect(Object.keys(files).join(' ')).toBe(
    'lh_a_defines.sv m.sv a_w.svh lh_a_undefines.sv lh_c_defines.sv lh_c_undefines.sv lh_b_defines.sv b_m.sv b_w.svh',
  );
  expect(files['b_m.sv']).toContain('module m__b (');
  expect(files['lh_c_undefines.sv'].match(/(?<=`undef )\w+/g)).toEqual(['X', 'Y', 'W']);
});

it('names the nearest module when the file of its name declares another', async () => {
  const texts = { 'adder.sv': 'module adders; endmodule' };
  await expect(build(texts, { module: 'adder', sources: ['adder.sv'] })).rejects.toThrow(
    /no source declares the module adder.*adders/,
  );
});
