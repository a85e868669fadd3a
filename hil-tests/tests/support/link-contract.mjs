import assert from 'node:assert/strict';
import { Random } from '../../../dist/protocol/random.js';
import { echo } from '../../../dist/host/ops/echo.js';

/** Bytes that mean something to some layer below us: SLIP, FTDI status, flow control, terminals, telnet. */
const AWKWARD_HEX = ['c0', 'db', 'dbdc', '0160', '1113', '0d0a', '03041a7f', 'ff', '00'];

async function assertEchoes(driver, blocks) {
  const intact = await Promise.all(blocks.map((block) => echo(driver.connection, block)));
  assert.deepEqual(intact, Array(blocks.length).fill(true));
}

/**
 * What every link must do, on a device with a VLP engine. It is plain JavaScript, so that it also
 * runs inside a virtual machine. Each clause gets a newly opened device, and a way to open another.
 */
export const LINK_CONTRACT = {
  'computes, with no error on the line': async (driver) => {
    const [a, b] = [7n ** 900n, 11n ** 400n];
    assert.equal(await driver.mul(a, -b), -a * b);
    assert.deepEqual(await driver.divrem(a, b), { quotient: a / b, remainder: a % b });
    assert.equal(await driver.isqrt(a), 7n ** 450n);
    const { crcErrors, missedByDevice, bytesSent, bytesReceived } = driver.counters;
    assert.deepEqual({ crcErrors, missedByDevice }, { crcErrors: 0, missedByDevice: 0 });
    assert.ok(bytesSent > 1000 && bytesReceived > 1000);
  },

  'carries every byte value, and runs of the awkward ones': async (driver) => {
    const everyByte = Uint8Array.from({ length: 256 }, (_, index) => 255 - index);
    await assertEchoes(driver, [
      everyByte,
      ...AWKWARD_HEX.map((hex) => Buffer.alloc(700, hex, 'hex')),
    ]);
  },

  'carries lengths on both sides of a USB packet': async (driver) => {
    const random = new Random('lengths');
    for (const around of [32, 480]) {
      await assertEchoes(
        driver,
        Array.from({ length: 40 }, (_, step) => random.bytes(around + step)),
      );
    }
  },

  'streams more than the device can hold, both ways at once': async (driver) => {
    const random = new Random('bulk');
    await assertEchoes(
      driver,
      Array.from({ length: 16 }, () => random.bytes(2048)),
    );
  },

  'keeps many calls in flight, each with its own result': async (driver) => {
    const factors = Array.from({ length: 300 }, (_, index) => BigInt(index) ** 9n);
    const squares = await Promise.all(factors.map((factor) => driver.mul(factor, factor)));
    assert.deepEqual(
      squares,
      factors.map((factor) => factor * factor),
    );
  },

  'cancels one call and finishes those around it': async (driver) => {
    const long = (1n << BigInt(driver.maxOperandBits)) - 1n;
    const controller = new AbortController();
    const before = driver.mul(2n, 3n);
    const cancelled = assert.rejects(driver.mul(long, long, controller), { code: 'ABORTED' });
    const after = driver.mul(6n, 7n);
    assert.equal(await before, 6n);
    controller.abort();
    await cancelled;
    assert.equal(await after, 42n);
  },

  'serves a new client after one that left in the middle of a job': async (driver, reopen) => {
    const long = (1n << BigInt(driver.maxOperandBits)) - 1n;
    const first = driver.mul(1n, 1n);
    const abandoned = assert.rejects(driver.mul(long, long), { code: 'CLOSED' });
    await first;
    await driver.close();
    await abandoned;
    const next = await reopen();
    try {
      assert.equal(await next.isqrt(10n ** 100n), 10n ** 50n);
    } finally {
      await next.close();
    }
  },

  'opens again while the last client is still closing': async (driver, reopen) => {
    const closing = driver.close();
    const next = await reopen();
    try {
      assert.equal(await next.mul(6n, 7n), 42n);
    } finally {
      await Promise.all([closing, next.close()]);
    }
  },
};
