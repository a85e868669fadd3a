import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { SerialPort } from 'serialport';
import { afterEach, beforeAll, expect, it, vi } from 'vitest';
import { open } from '../../../host/index.js';
import { execute, LIBRARY, scratchFolder, startBoard } from '../support/command.js';

const folder = scratchFolder();
let address;

beforeAll(async () => {
  const board = await startBoard(['--pty', join(folder, 'tty'), '--preset', 'small']);
  address = board.address;
  return () => board.stop();
});

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

it('closes without waiting for a deadline to pass', async () => {
  const fpga = await open(address);
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  const closing = fpga.close().then(() => 'closed');
  expect(await Promise.race([closing, setTimeout(10_000, 'waiting', { ref: false })])).toBe(
    'closed',
  );
});

it.each(['read', 'write'])('keeps the descriptor until a slow %s has ended', async (call) => {
  // This holds each call back as a busy machine holds back a thread of the pool.
  const program = `import fs from 'node:fs';
    import { isatty } from 'node:tty';
    const real = fs.${call};
    const onPort = [];
    let started = () => {};
    fs.${call} = Object.defineProperties((fd, ...rest) => {
      if (!isatty(fd)) return real(fd, ...rest);
      started();
      onPort.push(new Promise((wake) => setTimeout(wake, 50)).then(() => {
        real(fd, ...rest);
        return isatty(fd);
      }));
    }, Object.getOwnPropertyDescriptors(real));

    const fpga = await (await import('${LIBRARY}')).open('${address}');
    fpga.mul(6n, 7n).catch(() => {});
    await new Promise((wake) => (started = wake));
    await fpga.close();
    console.log(...new Set(await Promise.all(onPort)));`;
  expect(await execute(process.execPath, ['--input-type=module', '-e', program])).toEqual({
    status: 0,
    stdout: 'true\n',
    stderr: '',
  });
});

it('gives back a port that opens after its deadline', async () => {
  const openPort = SerialPort.binding.open.bind(SerialPort.binding);
  let wake, port;
  const asked = vi.spyOn(SerialPort.binding, 'open').mockImplementation(async (options) => {
    await new Promise((resolve) => (wake = resolve));
    return (port = await openPort(options));
  });
  vi.useFakeTimers({ toFake: ['setTimeout'] });
  const refusal = open(address).catch(({ message }) => message);
  while (!(await Promise.race([refusal, setTimeout(1)]))) vi.advanceTimersByTime(1000);
  vi.useRealTimers();
  expect([await refusal, asked.mock.calls.length]).toEqual([
    expect.stringContaining('did not open within'),
    1,
  ]);

  wake();
  await vi.waitFor(() => expect(port?.isOpen).toBe(false), { timeout: 20_000 });
});
