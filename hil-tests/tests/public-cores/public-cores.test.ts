import { expect, test } from 'vitest';
import { runCore } from '../cores/run-core.js';
import * as cores from './cores.js';

test.each(Object.values(cores))('$name passes a default run', async (core) => {
  const { message, failed, cases, seconds } = await runCore(core);
  expect(message).toBeUndefined();
  expect(failed).toBe(0);
  expect(cases).toBeGreaterThan(1000);
  console.log(`${core.name}: ${cases} cases in ${seconds.toFixed(1)} s`);
});
