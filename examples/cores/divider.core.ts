import { defineCore, uint } from 'longhand-fpga/harness';

export default defineCore({
  module: 'divider',
  definedIn: import.meta.url,
  sources: ['divider.sv'],
  clock: 'clk',
  reset: { port: 'rst_n', activeLow: true },
  handshake: { kind: 'start-done', start: 'start', done: 'done' },
  inputs: { a: uint(32), b: uint(32, { least: 1n }) },
  outputs: { quotient: uint(32), remainder: uint(32) },
  reference: ({ a, b }) => ({ quotient: a / b, remainder: a % b }),
});
