import fc from 'fast-check';
import { lastValueFrom, range, map, Subject, toArray } from 'rxjs';
import { expect, it, vi } from 'vitest';
import { referenceIsqrt } from '../../../firmware-rtl/reference/integers.js';
import { streamProduct, streamQuotient, streamRoot } from '../../../host/api/streams/index.js';
import { Random } from '../../../protocol/random.js';
import { useDevice } from '../support/devices.js';
import { natural } from '../support/operands.js';

const device = useDevice();
const bytesOf = (value, count) => Buffer.from(value.toString(16).padStart(2 * count, '0'), 'hex');
const collect = async (stream) =>
  Buffer.concat(await lastValueFrom(stream.pipe(toArray()))).toString('hex');
const chunks = (bytes, size) =>
  Array.from({ length: Math.ceil(bytes.length / size) }, (_, index) =>
    bytes.subarray(index * size, (index + 1) * size),
  );

it('gives exact bytes, however the operands are cut', async () => {
  const cases = fc
    .integer({ min: 1, max: 70 })
    .chain((bytes) =>
      fc.tuple(
        fc.constant(bytes),
        natural(8 * bytes),
        natural(8 * bytes),
        fc.integer({ min: 1, max: 9 }),
      ),
    );
  await fc.assert(
    fc.asyncProperty(cases, async ([bytes, a, b, size]) => {
      const bits = BigInt(8 * bytes);
      const large = b | (1n << (bits - 1n));
      const cut = (value) => chunks(bytesOf(value, bytes), size);
      const hex = (value, count = bytes) => bytesOf(value, count).toString('hex');
      expect(await collect(streamProduct(device(), cut(a), cut(b), { bytes }))).toBe(
        hex(a * b, 2 * bytes),
      );
      expect(await collect(streamQuotient(device(), cut(a % large), cut(large), { bytes }))).toBe(
        hex(((a % large) << bits) / large),
      );
      expect(await collect(streamRoot(device(), cut(large), { bytes }))).toBe(
        hex(referenceIsqrt(large << bits)),
      );
    }),
  );
});

it('gives settled leading bytes while the rest of the operand is unknown', async () => {
  const radicand = new Random('early').integer(8000);
  const [x, received] = [new Subject(), []];
  const done = streamRoot(device(), x, { bytes: 1000 }).forEach((chunk) => received.push(...chunk));
  const wanted = bytesOf(referenceIsqrt(radicand << 8000n), 1000);
  x.next(bytesOf(radicand, 1000).subarray(0, 100));
  await vi.waitFor(() => expect(received.length).toBeGreaterThan(80), { timeout: 20_000 });
  expect(Buffer.from(received)).toEqual(wanted.subarray(0, received.length));
  x.next(bytesOf(radicand, 1000).subarray(100));
  await done;
  expect(Buffer.from(received)).toEqual(wanted);
});

it('lets go of its operands and of the device when unsubscribed', async () => {
  const x = new Subject();
  const subscription = streamProduct(device(), x, [Uint8Array.of(1)], { bytes: 2000 }).subscribe();
  x.next(new Uint8Array(40));
  subscription.unsubscribe();
  expect(x.observed).toBe(false);
  // It would wait for ever behind a job that still wanted digits.
  expect(await device().mul(6n, 7n)).toBe(42n);
});

it('reads no more of an endless source than it needs, so memory is bounded', async () => {
  let made = 0;
  const thirds = range(0, Infinity).pipe(map(() => (made++, Uint8Array.of(0x55))));
  expect(await collect(streamProduct(device(), thirds, [Uint8Array.of(0x80)], { bytes: 4 }))).toBe(
    '2aaaaaaa80000000',
  );
  expect(made).toBe(4);
});

it.each([
  ['at least 1/4', (fpga) => streamRoot(fpga, [Uint8Array.of(0x3f)], { bytes: 8 })],
  [
    'x below y',
    (fpga) => streamQuotient(fpga, [Uint8Array.of(0x90)], [Uint8Array.of(0x90)], { bytes: 8 }),
  ],
  [
    'at least 1/2',
    (fpga) => streamQuotient(fpga, [Uint8Array.of(1)], [Uint8Array.of(0x7f)], { bytes: 8 }),
  ],
  ['Uint8Arrays', (fpga) => streamRoot(fpga, Uint8Array.of(0x80), { bytes: 8 })],
  ['from 1 to', (fpga) => streamRoot(fpga, [], { bytes: 1e9 })],
])('fails, saying "%s", and leaves the device usable', async (cause, make) => {
  await expect(collect(make(device()))).rejects.toThrow(cause);
  expect(await device().mul(6n, 7n)).toBe(42n);
});
