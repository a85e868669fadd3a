import { setTimeout } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { encodeFrame, FrameKind, FrameParser } from '../../../protocol/frames.js';
import { VlpOperation } from '../../../protocol/messages.js';
import { openTampered } from '../support/faults.js';
import { runJob, startJob } from '../support/raw-job.js';

const TIMEOUT_MS = 400;
const PRODUCT = { operation: VlpOperation.VLP_MULTIPLY, precision: 2 };

/** A device that answers every probe but holds its replies, as one deep in a long job does. */
async function openBusyDevice() {
  const { driver, wire } = await openTampered({ timeoutMs: TIMEOUT_MS });
  const parser = new FrameParser();
  const device = { unit: driver.connection.unit('vlp'), working: true };
  wire.down = (bytes) =>
    Buffer.concat(
      parser
        .push(bytes)
        .filter(({ kind }) => !device.working || kind !== FrameKind.Reply)
        .map(encodeFrame),
    );
  return device;
}

it('waits past the timeout for a long job on a device that still answers', async () => {
  const device = await openBusyDevice();
  const job = runJob(device.unit, { ...PRODUCT, x: [6], y: [7], maxCycles: 10_000_000 });
  await setTimeout(3 * TIMEOUT_MS);
  device.working = false;
  expect((await job).digits).toEqual([0, 0, 42]);
});

it('gives up on a short job that never ends, though the device answers', async () => {
  const { unit } = await openBusyDevice();
  await expect(runJob(unit, { ...PRODUCT, x: [6], y: [7], maxCycles: 100 })).rejects.toMatchObject({
    code: 'TIMEOUT',
    message: expect.stringContaining('no progress'),
  });
});

it('sets no deadline while the caller withholds an operand', async () => {
  const { driver } = await openTampered({ timeoutMs: TIMEOUT_MS });
  const { supply, done, digits } = startJob(driver.connection.unit('vlp'), {
    ...PRODUCT,
    xLength: 1,
    yLength: 1,
    maxCycles: 100,
  });
  await setTimeout(3 * TIMEOUT_MS);
  supply([6], [7]);
  await done;
  expect(digits).toEqual([0, 0, 42]);
});

it("does not blame the device for the caller's own blocking", async () => {
  const { driver } = await openTampered({ timeoutMs: TIMEOUT_MS });
  const call = driver.mul(3n ** 9000n, 3n ** 9000n);
  await Promise.resolve();
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 3 * TIMEOUT_MS);
  expect(await call).toBe(3n ** 18_000n);
});
