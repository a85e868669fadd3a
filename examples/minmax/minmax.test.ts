import { fpgaTest } from 'longhand-fpga/vitest';
import { expect } from 'vitest';
import minmax from './minmax.unit.js';

const test = fpgaTest({ units: [minmax] });

test('the last digit can settle it', async ({ fpga }) => {
  const run = await fpga.run('max', [0x12345678n, 0x12345679n]);
  expect(run).toGive(0x12345679n);
  expect(run).toTakeAtMost(4);
  await expect(run).toHaveOnlineDelay(0);
});

test('generated cases agree with the reference', async ({ fpga }) => {
  await expect(fpga).toPassGeneratedCases();
}, 60_000);
