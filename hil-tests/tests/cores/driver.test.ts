import { sint } from 'longhand-fpga/harness';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { Driver } from '../../../host/api/driver.js';
import { busMaster } from '../../harness/cores/bus-master.js';
import { Rig } from '../../harness/rig.js';
import { startBoard } from '../support/command.js';
import { quiet } from '../support/devices.js';
import { runJob } from '../support/raw-job.js';
import * as cores from './cores.js';
import units from './mixed.core.js';

let device;
beforeAll(async () => {
  device = await Driver.open('sim', { units, log: quiet });
});
afterAll(() => device.close());

test('call gives outputs by port, or in order', async () => {
  const results = await Promise.all([
    device.call('joiner', { a: 1n, b: 2n }),
    device.call('joiner', [5n, 3n]),
    device.call('fmul', { a: 1.5, b: -2 }),
    device.call('encoder', { s_axis_tdata: Uint8Array.of(0) }),
  ]);
  expect(results).toEqual([
    { sum: 3n, difference: -1n },
    [8n, 2n],
    { product: -3 },
    { m_axis_tdata: Uint8Array.of(1, 1) },
  ]);
});

test.each(['axi', 'classic'])('call reads and writes %s', async (name) => {
  await device.call(`${name}.write`, [4n, 0x1234n]);
  await device.call(`${name}.write`, [4n, 0xffffn, 1n]);
  expect(await device.call(`${name}.read`, [4n])).toEqual([0x12ffn]);
  await expect(device.call(`${name}.read`, [0x1cn])).rejects.toMatchObject({ code: 'REFUSED' });
  await expect(device.call(name, [4n])).rejects.toThrow(`there is ${name}.read, ${name}.write`);
});

test('a hang fails its own call alone', async () => {
  const [hung, next] = await Promise.allSettled(
    [0x8000n, 3n].map((word) => device.call('hangs', { word })),
  );
  expect(hung.reason).toMatchObject({ code: 'CONTRACT_VIOLATION' });
  expect(next.value).toEqual({ ones: 2n });
});

test('a bench refuses a job that is no burst, and takes the next', async () => {
  const job = runJob(device.connection.unitNamed('joiner'), { operation: 2, x: [1, 2, 3] });
  await expect(job).rejects.toMatchObject({ code: 'REFUSED' });
  expect(await device.call('joiner', [1n, 1n])).toEqual([2n, 0n]);
});

test('a device that was built for other ports is refused, and one with other buffers is not', async () => {
  const file = fileURLToPath(new URL('mixed.core.ts', import.meta.url));
  const board = await startBoard(['--listen', '0', '--with', file]);
  onTestFinished(() => board.stop());
  const sumWith = async (changes) => {
    const remote = await Driver.open(board.address, {
      units: [cores.joiner('joiner', {}, changes)],
    });
    return remote.call('joiner', [1n, 2n]).finally(() => remote.close());
  };
  await expect(sumWith({ inputs: { a: sint(8), b: sint(7) } })).rejects.toMatchObject({
    code: 'VERSION_MISMATCH',
    message: expect.stringContaining('other ports or packet lengths'),
  });
  expect(await sumWith({ bufferBeats: 64 })).toEqual([3n, -1n]);
});

test('a bus core is reset only once in a test, though its device has other buffers', async () => {
  const file = fileURLToPath(new URL('mixed.core.ts', import.meta.url));
  const board = await startBoard(['--listen', '0', '--with', file]);
  onTestFinished(() => board.stop());
  const units = [cores.axi('axi', {}, { bufferBeats: 8 })];
  const rig = await Rig.open({ device: board.address, units, log: quiet });
  onTestFinished(() => rig.close());
  const bus = busMaster(rig, 1, new Set());
  await bus.write(4, 0x1234);
  expect(await bus.read(4)).toBe(0x1234n);
});
