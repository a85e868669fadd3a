import { expect, it } from 'vitest';
import { jsonLines, longhand } from '../support/command.js';

it("passes a share of the suite on the iCEBreaker's gates, through its UART pins", async () => {
  const args = ['test', '--board', 'icebreaker', '--netlist', '--cases', '18', '--json'];
  const { status, stdout, stderr } = await longhand(args);
  expect(status, stderr).toBe(0);
  const [{ unit, cases, failed }] = jsonLines(stdout);
  expect([unit, failed]).toEqual(['vlp', 0]);
  expect(cases).toBeGreaterThan(18);
}, 900_000);
