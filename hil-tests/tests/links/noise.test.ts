import { describe, expect, it } from 'vitest';
import { encodeFrame, FrameKind, FrameParser } from '../../../protocol/frames.js';
import { Random } from '../../../protocol/random.js';
import { wrongInBatch } from '../support/batch.js';
import { noise, openTampered } from '../support/faults.js';

const NOTHING = Buffer.alloc(0);

describe('with a fault in every 10,000 bytes each way', () => {
  it.each([
    ['dma', 10_000],
    ['fifo', 10_000],
    ['uart', 1500],
  ])('the %s link loses and spoils none of %i operations', async (pins, count) => {
    const { driver } = await openTampered({
      pins,
      up: noise(`${pins} up`, 10_000),
      down: noise(`${pins} down`, 10_000),
    });
    expect(await wrongInBatch(driver, count)).toEqual([]);
    const { crcErrors, missedByDevice, retries } = driver.counters;
    expect(Math.min(crcErrors, missedByDevice, retries)).toBeGreaterThan(count / 500);
  });
});

it('still gets through at a fault in every 500 bytes', async () => {
  const { driver } = await openTampered({ up: noise(1, 500), down: noise(2, 500) });
  expect(await wrongInBatch(driver, 600)).toEqual([]);
});

it('runs each job once when whole frames are dropped and repeated', async () => {
  const mangle = (seed) => {
    const [random, parser] = [new Random(seed), new FrameParser()];
    const copies = (frame) => Array([0, 2, 3][random.below(40)] ?? 1).fill(encodeFrame(frame));
    return (bytes) => Buffer.concat(parser.push(bytes).flatMap(copies));
  };
  // A job run twice would take the next job's operands, and every later result would be wrong.
  const { driver } = await openTampered({ up: mangle(1), down: mangle(2) });
  expect(await wrongInBatch(driver, 1000)).toEqual([]);
  expect(driver.counters.retries).toBeGreaterThan(0);
});

it.each(['up', 'down'])('recovers when the only frame going %s is lost', async (direction) => {
  const { driver, wire } = await openTampered();
  wire[direction] = () => {
    wire[direction] = (bytes) => bytes;
    return NOTHING;
  };
  expect(await driver.mul(6n, 7n)).toBe(42n);
  expect(driver.counters.resyncs).toBeGreaterThan(0);
});

it('ignores a late copy of the frame that opened the session', async () => {
  const sent = [];
  const { driver, wire } = await openTampered({ up: (bytes) => (sent.push(bytes), bytes) });
  const batch = wrongInBatch(driver, 200);
  await driver.mul(1n, 1n);
  wire.link.write(sent[0]);
  expect(await batch).toEqual([]);
  expect(await driver.mul(6n, 7n)).toBe(42n);
});

describe('on a link too bad to use, every call rejects with the cause', () => {
  const factor = new Random(1).integer(8000);

  it.each([
    ['noise going up', { up: noise(1, 20) }, /damages too many frames/],
    ['noise coming down', { down: noise(2, 20) }, /damages too many frames/],
    ['a cut wire', { up: () => NOTHING }, /has not answered/],
  ])('%s', async (_, damage, message) => {
    const { driver, wire } = await openTampered({ timeoutMs: 1000 });
    Object.assign(wire, damage);
    const calls = await Promise.allSettled([1, 2, 3].map(() => driver.mul(factor, factor)));
    for (const { reason } of calls)
      expect(reason).toMatchObject({ code: 'TIMEOUT', message: expect.stringMatching(message) });
  });
});

describe('at connect', () => {
  const frame = (kind, payload) => encodeFrame({ version: 1, kind, sequence: 0, ack: 0, payload });
  const request = frame(FrameKind.Request, Buffer.from('1001180120012802320200073a020006', 'hex'));

  it.each([
    ['random bytes', new Random('stale').bytes(5000)],
    ['half a frame', request.subarray(0, 12)],
    ['half an escape', Buffer.of(0xc0, 0x12, 0xdb)],
    [
      "another client's session",
      Buffer.concat([frame(FrameKind.Open, NOTHING), request, frame(FrameKind.Closed, NOTHING)]),
    ],
  ])('skips %s waiting in either direction', async (_, stale) => {
    const prelude = (link, events) => {
      link.write(stale);
      events.data(stale);
    };
    expect(await wrongInBatch((await openTampered({ prelude })).driver, 30)).toEqual([]);
  });

  it('refuses a device of another protocol version', async () => {
    const parser = new FrameParser();
    const up = (bytes) =>
      Buffer.concat(parser.push(bytes).map((each) => encodeFrame({ ...each, version: 2 })));
    const seen = [];
    const replies = new FrameParser();
    // The gateware hears version 2 and refuses it; the driver then hears version 3 from it.
    const down = (bytes) =>
      Buffer.concat(
        replies.push(bytes).map((each) => (seen.push(each), encodeFrame({ ...each, version: 3 }))),
      );
    await expect(openTampered({ up, down })).rejects.toMatchObject({
      code: 'VERSION_MISMATCH',
      message: expect.stringMatching(/version 3 .* version 1/),
    });
    expect(seen[0]).toMatchObject({ version: 1, kind: FrameKind.Closed });
  });
});

it.each(['dma', 'uart', 'fifo'])(
  'reports a reset in the middle of a job on the %s link',
  async (pins) => {
    const { driver, wire } = await openTampered({ pins });
    const factor = new Random('reset').integer(16_000);
    const calls = Array.from({ length: 20 }, () => driver.mul(factor, factor));
    const settled = Promise.allSettled(calls);
    await calls[0];
    await wire.link.emulator.reset();
    const outcomes = (await settled).map(
      ({ value, reason }) => reason?.code ?? value === factor * factor,
    );
    expect(new Set(outcomes)).toEqual(new Set([true, 'DEVICE_RESET']));
  },
);

it.each([-0.02, 0.02])('makes no error with a baud rate off by %f', async (clockError) => {
  const { driver } = await openTampered({ pins: 'uart', clockError });
  expect(await wrongInBatch(driver, 200)).toEqual([]);
  expect(driver.counters).toMatchObject({ crcErrors: 0, missedByDevice: 0 });
});

it('finds no device at a wrong baud rate', async () => {
  const opening = openTampered({ pins: 'uart', clockError: -0.75, timeoutMs: 500 });
  await expect(opening).rejects.toMatchObject({ code: 'NO_DEVICE' });
});

it.each([-0.6, 0, 0.013, 1.5])(
  'loses no byte when TXE# and RXF# rise at every offset of a burst (chip clock off by %f)',
  async (clockError) => {
    const { driver } = await openTampered({ pins: 'fifo', stallSeed: 5, clockError });
    expect(await wrongInBatch(driver, 1500)).toEqual([]);
    expect(driver.counters).toMatchObject({ crcErrors: 0, missedByDevice: 0 });
    // One sweep of runs from 1 to 300 bytes.
    expect(Math.min(driver.counters.bytesSent, driver.counters.bytesReceived)).toBeGreaterThan(
      45_150,
    );
  },
);
