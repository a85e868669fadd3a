// Real processes, sockets and terminals, since these are the faults that a mock hides.
import { once } from 'node:events';
import { chmodSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { open } from '../../../host/index.js';
import {
  execute,
  LIBRARY,
  longhand,
  scratchFolder,
  startBoard,
  startNode,
} from '../support/command.js';
import { openTampered } from '../support/faults.js';

const folder = scratchFolder();
let boards = 0;

async function board(link) {
  const where = link === 'serial' ? ['--pty', join(folder, `tty${boards++}`)] : ['--listen', '0'];
  const running = await startBoard([...where, '--preset', 'small']);
  onTestFinished(() => running.stop('SIGKILL'));
  return running;
}

async function server(onClient) {
  const listener = createServer((socket) => onClient(socket.on('error', () => {}))).listen(
    0,
    '127.0.0.1',
  );
  await once(listener, 'listening');
  onTestFinished(() => void listener.close());
  return `tcp://127.0.0.1:${listener.address().port}`;
}

const program = (address, body) => [
  '--input-type=module',
  '-e',
  `const fpga = await (await import('${LIBRARY}')).open('${address}');\nconst long = 3n ** 10000n;\n${body}`,
];
const BATCH = 'Array.from({ length: 200 }, () => fpga.mul(long, long))';

describe.each(['serial', 'tcp'])('over %s', (link) => {
  it.each([
    [
      'idle',
      (kill) =>
        `${kill}; await new Promise((wake) => setTimeout(wake, 300)); const calls = ${BATCH};`,
    ],
    ['being written to', (kill) => `const calls = ${BATCH}; await null; ${kill};`],
    ['replying', (kill) => `const calls = ${BATCH}; calls[1].then(() => ${kill});`],
  ])(
    'a board that vanishes while %s fails every call, and the program ends unaided',
    async (_, scene) => {
      const { address, pid } = await board(link);
      const body = `${scene(`process.kill(${pid}, 'SIGKILL')`)}
      const outcomes = (await Promise.allSettled(calls)).map(({ value, reason }) => reason?.code ?? value === long * long);
      console.log(JSON.stringify([...new Set(outcomes.filter((outcome) => outcome !== true))]));`;
      // The promise is 10 s; a spinning or hanging client would be killed here, with no status.
      const { status, stdout } = await execute(process.execPath, program(address, body), {
        timeout: 10_000,
      });
      expect({ status, stdout }).toEqual({ status: 0, stdout: '["LINK_LOST"]\n' });
    },
  );

  it('a client killed in the middle of a job leaves the board usable', async () => {
    const { address } = await board(link);
    for (const pause of [0, 20, 150]) {
      const client = await startNode(
        program(address, `const calls = ${BATCH}; await calls[0]; console.log('busy');`),
      );
      await setTimeout(pause);
      await client.stop('SIGKILL');
      const fpga = await open(address);
      expect(await fpga.isqrt(7n ** 2000n)).toBe(7n ** 1000n);
      await fpga.close();
    }
  });
});

it.each(['dma', 'fifo'])(
  'an emulator that dies behind the %s link fails every call',
  async (pins) => {
    const { driver, wire } = await openTampered({ pins });
    const calls = Promise.allSettled(
      Array.from({ length: 100 }, () => driver.mul(3n ** 10_000n, 3n ** 10_000n)),
    );
    process.kill(wire.link.emulator.pid, 'SIGKILL');
    expect((await calls).at(-1).reason).toMatchObject({
      code: 'LINK_LOST',
      message: expect.stringContaining('SIGKILL'),
    });
  },
);

describe('a failure to open names its likely cause', () => {
  const refusal = (address) =>
    open(address, { timeoutMs: 500 }).catch(({ code, message }) => `${code}: ${message}`);

  it('a port in use', async () => {
    const { address } = await board('serial');
    const first = await open(address);
    expect(await refusal(address)).toMatch(/^DEVICE_BUSY: .* in use by another program/);
    expect(await first.mul(6n, 7n)).toBe(42n);
    await first.close();
  });

  it('a board that another TCP client holds', async () => {
    const { address } = await board('tcp');
    const first = await open(address);
    expect(await refusal(address)).toMatch(/^NO_DEVICE: .*no other client/);
    const second = open(address);
    expect(await first.mul(6n, 7n)).toBe(42n);
    await first.close();
    expect(await (await second).mul(6n, 8n)).toBe(48n);
    await (await second).close();
  });

  it('a missing permission', async () => {
    const path = join(folder, 'forbidden');
    writeFileSync(path, '');
    chmodSync(path, 0);
    // Root may open anything, so the program gives that up once its modules are loaded.
    const body = `const { open } = await import('${LIBRARY}');
      await open('serial:${path}.absent').catch(() => {});
      if (process.getuid() === 0) process.setuid(65534);
      await open('serial:${path}').catch(({ code, message }) => console.log(code, message));`;
    expect((await execute(process.execPath, ['--input-type=module', '-e', body])).stdout).toMatch(
      /^PERMISSION_DENIED .*dialout/,
    );
  });

  it('a file that is no port', async () => {
    writeFileSync(join(folder, 'plain'), '');
    expect(await refusal(`serial:${join(folder, 'plain')}`)).toMatch(
      /^NO_DEVICE: .*not a serial port/,
    );
  });

  it('a silent device', async () => {
    expect(await refusal(await server((socket) => socket.resume()))).toMatch(
      /^NO_DEVICE: nothing answered/,
    );
  });

  it('a device that answers nonsense, or only echoes', async () => {
    const nonsense = await server((socket) =>
      socket.on('data', () => socket.write(Buffer.of(0x00, 0xf8, 0x80))),
    );
    for (const address of [nonsense, await server((socket) => socket.pipe(socket))]) {
      expect(await refusal(address)).toMatch(/^NO_DEVICE: .*wrong baud rate/);
    }
  });

  it('a port that nobody listens on', async () => {
    const { address, stop } = await board('tcp');
    await stop();
    expect(await refusal(address)).toMatch(/^NO_DEVICE: .*nothing listens there/);
  });
});

it('listens on loopback only, and says so when the port is taken', async () => {
  const { address } = await board('tcp');
  expect(address).toMatch(/^tcp:\/\/127\.0\.0\.1:\d+$/);
  const { status, stderr } = await longhand([
    'sim',
    '--preset',
    'small',
    '--listen',
    new URL(address).port,
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('the port is in use')]);
});
