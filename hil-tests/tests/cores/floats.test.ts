import { expect, test } from 'vitest';
import { FORMATS, multiplier } from './cores.js';
import { runCore } from './run-core.js';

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
