import { defineCore, float16, float32, float64 } from 'longhand-fpga/harness';
import { expect, test } from 'vitest';
import { runCore } from './run-core.js';

const FORMATS = {
  binary16: { type: float16(), ExponentBits: 5, FractionBits: 10 },
  binary32: { type: float32(), ExponentBits: 8, FractionBits: 23 },
  binary64: { type: float64(), ExponentBits: 11, FractionBits: 52 },
};

function multiplier(format, Fault) {
  const { type, ...widths } = FORMATS[format];
  return defineCore({
    module: 'float_multiplier',
    definedIn: import.meta.url,
    sources: ['rtl/float_multiplier.sv'],
    parameters: { ...widths, Fault },
    clock: 'clk',
    reset: { port: 'rst' },
    handshake: { kind: 'pipeline', validIn: 'in_valid', validOut: 'out_valid' },
    inputs: { a: type, b: type },
    outputs: { product: type },
    reference: ({ a, b }) => ({ product: a * b }),
  });
}

test.each(Object.keys(FORMATS))('a sound %s multiplier passes a default run', async (format) => {
  const { message, failed, cases } = await runCore(multiplier(format, 0));
  expect(message).toBeUndefined();
  expect(failed).toBe(0);
  expect(cases).toBeGreaterThan(10_000);
});

test.each([
  ['binary16', 'has no ties-to-even', 1, /product is .* 1 ulp too high/s],
  ['binary64', 'has no ties-to-even', 1, /product is .* 1 ulp too high/s],
  [
    'binary32',
    'loses the sticky bit of subnormals',
    2,
    /product is \S+ \(0x00[0-7].* 1 ulp too low/s,
  ],
])('a default run catches a %s multiplier that %s', async (format, _, fault, told) => {
  const { failed, message } = await runCore(multiplier(format, fault));
  expect(failed).toBe(1);
  expect(message).toMatch(told);
});
