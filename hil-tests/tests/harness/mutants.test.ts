import { expect, it } from 'vitest';
import { namedPreset } from '../../../firmware-rtl/presets.js';
import { Random } from '../../../protocol/random.js';
import { shuffledMutants, withMutant } from '../../mutation/mutants.js';

const own = (name, text, more = {}) => ({ name, text, origin: `/rtl/${name}`, ...more });
const unitOf = (...files) => ({ module: 'm', files });
const mutantsOf = (...units) => shuffledMutants(units, new Random(1));
const inModule = (body) => unitOf(own('m.v', `module m;\n${body}\nendmodule\n`));
const linesAfter = (...units) =>
  mutantsOf(...units)
    .map(({ after }) => after)
    .sort();

it.each([
  ['y=a+b;', ['y=a-b;', 'y=a;']],
  ['y=a+b*c;', ['y=a-b*c;', 'y=a+b+c;']],
  ['y=x==0;', ['y=x!=0;', 'y=x==1;']],
  ['y=~a&b;', ['y=a&b;', 'y=~a|b;', 'y=~a;']],
  ['y=a||!b[i];', ['y=a&&!b[i];', 'y=a||b[i];', 'y=a;']],
  ['y<=a<=b;', ['y<=a<b;']],
  ['if(a<=b) y<=c;', ['if(a<b) y<=c;']],
  ['y=a>>>n;', ['y=a>>n;']],
  ["y={4'hf,2'b10,'0};", ["y={4'he,2'b10,'0};", "y={4'hf,2'b11,'0};", "y={4'hf,2'b10,'1};"]],
  ['reg [W-1:0] r;', ['reg [W-1-1:0] r;']],
  ['\twire[7:0] w=a<b;', ['\twire[7-1:0] w=a<b;', '\twire[7:0] w=a<=b;']],
  ['y=a\n  ^b;', ['  |b;', '  ;']],
  ['y=!a;\r', ['y=a;']],
  ['y=!a; /* a+b\n*/', ['y=a; /* a+b']],
  ['y=a+/* b */c;', ['y=a-/* b */c;']],
])('mutates %j', (line, lines) => {
  expect(linesAfter(inModule(line))).toEqual(lines.toSorted());
});

it.each([
  ['comments', '// a + b\n/* a + b\n a == 0 */'],
  ['strings', 'y = "a + b \\" == 0";'],
  ['attributes', '(* depth = 1 + 1,\n keep = 1 *) reg r;'],
  [
    'directives',
    '`define SUM(a) a + \\\n  1\n`timescale 1ns/1ps\n`include "a-b.vh"\n`CHECK(a == b)',
  ],
  ['escaped names', 'assign \\a+b = \\c&d ;'],
  ['ports and parameters', 'input wire [W-1:0] a;\nlocalparam A = 1,\n  B = A + 1;'],
  ['events and delays', 'always @(*) y = #1 a;\nalways @* y = a;'],
  ['sizes', "y = {W-1{a[W-1:0]}};\ny = (W+1)'(a[i+:2]);"],
  ['loops and overrides', 'for (i = 0; i < 4; i = i + 1) n #(.W(W+1)) u (a);'],
  [
    'checks and messages',
    'assert (a == (b + 1)) else $error("", a - b);\nassert property (a |-> !b);',
  ],
])('leaves %s alone', (_, text) => {
  expect(linesAfter(inModule(`${text}\nz=~z;`))).toEqual(['z=z;']);
});

it("mutates a user's sources and headers under the top module, and nothing else", () => {
  const modules = ['m; inner u ()', 'inner', 'apart; further u ()', 'further', 'included'];
  const text = modules.map((head) => `module ${head}; y=~a; endmodule`).join('\n');
  const unit = unitOf(
    own('m.v', text),
    own('body.vh', 'included u (~a);', { isHeader: true }),
    own('rom.hex', 'a-b', { isData: true }),
    { name: 'bench.sv', text: 'assign y = a + b;' },
  );
  const places = mutantsOf(unit).map(({ file, line }) => `${file}:${line}`);
  expect(places.sort()).toEqual(['/rtl/body.vh:1', '/rtl/m.v:1', '/rtl/m.v:2', '/rtl/m.v:5']);
});

it('tells files apart by their paths, and mutates a shared one once', () => {
  const first = inModule('y=~a;');
  const second = unitOf({ ...first.files[0], origin: '/other/m.v' });
  const mutants = mutantsOf(first, { ...first }, second);
  expect(mutants.map(({ file }) => file).sort()).toEqual(['/other/m.v', '/rtl/m.v']);
  const mutant = mutants.find(({ file }) => file === '/rtl/m.v');
  expect(withMutant(first, mutant).files[0].text).toBe('module m;\ny=a;\nendmodule\n');
  expect(withMutant(second, mutant)).toBe(second);
});

it.each([
  ['vlp', namedPreset('default', undefined, { digitBits: 18, lanes: 3, rows: 8 }), 483],
  ['montgomery', namedPreset('montgomery'), 484],
])('gives %s the mutants that its documented score was drawn from', (name, { slots }, count) => {
  expect(mutantsOf(slots.find(({ unit }) => unit.name === name).unit)).toHaveLength(count);
});
