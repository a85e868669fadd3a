import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { jsonLines, longhand } from '../support/command.js';

const board = fileURLToPath(new URL('ram.board.ts', import.meta.url));

test("SERV's RAM passes on an iCEBreaker's gates, through its UART pins", async () => {
  const args = ['test', '--board', board, '--netlist', '--cases', '200', '--json'];
  const { status, stdout, stderr } = await longhand(args);
  expect(status, stderr).toBe(0);
  expect(jsonLines(stdout)).toMatchObject([{ unit: 'servant_ram', cases: 200, failed: 0 }]);
}, 900_000);
