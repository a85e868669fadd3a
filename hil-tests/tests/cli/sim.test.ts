import { lstatSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { open } from '../../../host/index.js';
import { longhand, scratchFolder, startBoard } from '../support/command.js';

const folder = scratchFolder();

async function boardAt(name) {
  const board = await startBoard(['--pty', join(folder, name)]);
  onTestFinished(() => board.stop());
  return board;
}

it('serves one serialport client after another, and tidies up', async () => {
  const board = await boardAt('tty');
  expect(board.line).toBe(`ready serial:${join(folder, 'tty')}`);
  for (const suffix of ['', '?baud=230400', '?baud=12000000']) {
    const fpga = await open(board.address + suffix);
    expect(await fpga.isqrt(7n ** 4000n)).toBe(7n ** 2000n);
    await fpga.close();
  }
  expect(await board.stop()).toEqual([0, null]);
  expect(lstatSync(join(folder, 'tty'), { throwIfNoEntry: false })).toBeUndefined();
});

it('takes its emulator with it when killed, and can start again at the same path', async () => {
  const board = await boardAt('killed');
  const fpga = await open(board.address);
  await board.stop('SIGKILL');
  await vi.waitFor(
    () =>
      expect(fpga.mul(2n, 3n)).rejects.toMatchObject({
        code: expect.stringMatching(/LINK_LOST|TIMEOUT/),
      }),
    { timeout: 20_000 },
  );
  expect((await boardAt('killed')).line).toMatch(/^ready/);
});

it('announces an address that opens, whatever the path holds', async () => {
  const fpga = await open((await boardAt('why?')).address);
  onTestFinished(() => fpga.close());
  expect(await fpga.mul(6n, 7n)).toBe(42n);
});

it("will not replace a user's file", async () => {
  writeFileSync(join(folder, 'notes'), 'mine');
  const { status, stderr } = await longhand(['sim', '--pty', join(folder, 'notes')]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('already exists')]);
  expect(readFileSync(join(folder, 'notes'), 'utf8')).toBe('mine');
});
