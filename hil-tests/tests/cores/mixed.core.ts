// Cores of every kind, for one emulator that several test files share.
import { defineCore, float32 } from 'longhand-fpga/harness';
import * as cores from './cores.js';

export default [
  cores.joiner('joiner'),
  cores.encoder('encoder'),
  cores.counter('hangs', { Fault: 3 }),
  cores.axi('axi'),
  cores.axi('data_follows_address', { Fault: 2 }),
  cores.wishbone('classic'),
  defineCore({
    module: 'float_multiplier',
    // A built-in operation has this name too.
    name: 'fmul',
    definedIn: import.meta.url,
    sources: ['rtl/float_multiplier.sv'],
    parameters: { ExponentBits: 8, FractionBits: 23 },
    clock: 'clk',
    reset: 'rst',
    handshake: { kind: 'pipeline', validIn: 'in_valid', validOut: 'out_valid' },
    inputs: { a: float32(), b: float32() },
    outputs: { product: float32() },
    reference: ({ a, b }) => ({ product: a * b }),
  }),
];
