import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { jsonLines } from '../support/command.js';
import { coreFile, projectOf } from './project.js';

const mutate = (project) =>
  project.run(['mutate', '--with', 'm.core.ts', '--cases', '200', '--json']);

const fatesIn = ({ stdout }) =>
  jsonLines(stdout)
    .map(({ file, line, killedBy = 'survived' }) => `${basename(file)}:${line} ${killedBy}`)
    .sort();

test('a sweep has each elaborated mutant once, and any of its cores may kill it', async () => {
  const project = projectOf({
    'm.v': `module m #(parameter INVERT = 0) (input a, output y, output left_open);
      generate if (INVERT) begin \`include "invert.vh"
      end else assign y=a; endgenerate
      assign left_open=~a;
      localparam NEVER = 0;
      generate if (NEVER) assign y=~a&a; endgenerate
      \`ifdef NEVER
      assign y=a+1;
      \`endif
    endmodule
    module apart (input a, output y); assign y=!a; endmodule`,
    'invert.vh': 'assign y=~a;\n',
    'm.core.ts': coreFile(`sweep({ INVERT: [0, 1] }, (parameters) => defineCore({
      module: 'm', sources: ['m.v'], parameters, handshake: { kind: 'combinational' },
      inputs: { a: uint(1) }, outputs: { y: uint(1) },
      reference: ({ a }) => ({ y: a ^ BigInt(parameters.INVERT) }) }))`),
  });
  const outcome = await mutate(project);
  expect(fatesIn(outcome)).toEqual([
    expect.stringMatching(/^invert\.vh:1 y is . but the reference gives/),
    'm.v:4 survived',
  ]);
  expect(outcome.stderr).toContain('Killed 1 of 2');
});

test('a mutant that hangs, or that oscillates from power-up, is killed', async () => {
  const project = projectOf({
    'm.v': `module m (input clk, start, a, output reg done, output y);
      wire ring;
      nand (ring, ring, 1'b0);
      and (y, a, ring);
      always @(posedge clk) done <= start ? 1'b1 : start;
    endmodule`,
    'm.core.ts': coreFile(`defineCore({
      module: 'm', sources: ['m.v'], clock: 'clk', handshake: cores.START_DONE,
      inputs: { a: uint(1) }, outputs: { y: uint(1) }, reference: ({ a }) => ({ y: a }) })`),
  });
  expect(fatesIn(await mutate(project))).toEqual([
    expect.stringMatching(/^m\.v:3 the logic never settles/),
    expect.stringMatching(/^m\.v:5 it hung/),
  ]);
});

test('a core that already fails is named, and not mutated', async () => {
  const cores = `[cores.joiner('joiner'),
    cores.pipeline('holding', {}, { reference: ({ a, b }) => ({ y: (a * b + a + 1n) & 0xffffn }) })]`;
  expect(await mutate(projectOf({ 'm.core.ts': coreFile(cores) }))).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('fails before any fault is planted: holding: y is'),
  });
});
