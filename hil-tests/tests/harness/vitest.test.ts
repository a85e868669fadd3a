import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { loadUnits } from '../../harness/catalog.js';
import { Rig } from '../../harness/rig.js';
import { fpgaTest } from '../../harness/vitest.js';
import { scratchFolder, startBoard } from '../support/command.js';
import { quiet } from '../support/devices.js';
import { exampleWith, FORGETFUL } from '../support/flawed-unit.js';

const scratch = scratchFolder();
const home = process.cwd();
// Failures are saved in the working folder.
beforeAll(() => process.chdir(scratch));
afterAll(() => process.chdir(home));

describe('the matchers', () => {
  const test = fpgaTest({ device: 'sim?preset=small' });

  test('judge a value', async ({ fpga }) => {
    const run = await fpga.run('divrem', [-100n, 7n]);
    expect(run).toGive([-14n, -2n]);
    expect(run).not.toGive(-14n);
    expect(() => expect(run).toGive([-14n, 2n])).toThrow(
      'divrem(-0x64, 0x7) gave -0xe, -0x2; expected -0xe, 0x2',
    );
    await expect(run).toMatchReference();
    expect(await fpga.device.mul(6n, 7n)).toBe(42n);
  });

  test('refuse options that would test less than was meant', async ({ fpga }) => {
    await expect(expect(fpga).toPassGeneratedCases({ cases: 0 })).rejects.toThrow('cases must be');
    await expect(expect(fpga).toPassGeneratedCases(5000)).rejects.toThrow('must be an object');
    await expect(fpga.run('mul', [6n, 7n], 3)).rejects.toThrow('must be an object');
    const run = await fpga.run('mul', [6n, 7n]);
    await expect(expect(run).toHaveOnlineDelay()).rejects.toThrow('a whole number');
    expect(() => fpgaTest('usb')).toThrow('must be an object');
  });

  test('judge a cycle budget', async ({ fpga }) => {
    const run = await fpga.run('mul', [6n, 7n]);
    expect(run).toTakeAtMost(run.cycles);
    expect(() => expect(run).toTakeAtMost(run.cycles - 1)).toThrow(`took ${run.cycles} cycles`);
  });

  test('judge an on-line delay', async ({ fpga }) => {
    const run = await fpga.run('divrem', [3n ** 400n, 5n ** 100n]);
    await expect(run).toHaveOnlineDelay(2);
    await expect(expect(run).toHaveOnlineDelay(1)).rejects.toThrow(
      'with 2 operand digits in, 0 result digits are out',
    );
    await expect(expect(await fpga.run('mul', [6n, 7n])).toHaveOnlineDelay(0)).rejects.toThrow(
      '2 digits or more',
    );
  });

  test('refuse anything but a run', async ({ fpga }) => {
    expect(() => expect(42n).toGive(42n)).toThrow('fpga.run');
    await expect(fpga.run('mul', [6n])).rejects.toThrow('needs 2 arguments');
  });
});

const flawed = await loadUnits([join(exampleWith(scratch, FORGETFUL), 'minmax.unit.ts')]);

describe('on a flawed unit, the matchers', () => {
  const test = fpgaTest({ device: 'sim', units: flawed });

  test('judge an error bound', async ({ fpga }) => {
    const run = await fpga.run('max', [0x020000n, 0x010005n]);
    expect(run).toBeWithin(5n);
    expect(() => expect(run).toBeWithin(4n)).toThrow('is 0x5 from the reference');
  });

  test('shrink and save a failure', async ({ fpga }) => {
    const run = await fpga.run('max', [0x02_00_00_1234_5678n, 0x01_00_ff_1234_5678n]);
    await expect(expect(run).toMatchReference()).rejects.toThrow(
      /result digit 3 of 3[^]*shrunk from[^]*longhand replay longhand-failures/,
    );
    await expect(expect(fpga).toPassGeneratedCases({ cases: 200 })).rejects.toThrow(
      'longhand replay',
    );
  });

  test('power up from the seed of the cases', async ({ fpga }) => {
    const { message } = await expect(fpga)
      .toPassGeneratedCases({ cases: 200, seed: 7 })
      .catch((error) => error);
    const replay = JSON.parse(readFileSync(/longhand replay (\S+)/.exec(message)[1], 'utf8'));
    expect(replay.powerUpSeed).toBe(7);
  });

  test.fails('fail a test that does not await them', async ({ fpga }) => {
    const run = await fpga.run('max', [0x020000n, 0x010005n]);
    expect(run)
      .toMatchReference()
      .catch(() => {});
  });
});

it('makes test runs take turns at a board', async () => {
  const board = await startBoard(['--pty', join(scratch, 'tty'), '--preset', 'small']);
  onTestFinished(() => board.stop());
  const events = [];
  const visit = async () => {
    const rig = await Rig.open({ device: board.address, log: quiet });
    events.push('opened');
    await setTimeout(100);
    events.push(await rig.driver.mul(6n, 7n));
    await rig.close();
  };
  await Promise.all([visit(), visit(), visit()]);
  expect(events).toEqual(['opened', 42n, 'opened', 42n, 'opened', 42n]);
});
