import { firstValueFrom, from, lastValueFrom, of, toArray } from 'rxjs';
import { expect, it } from 'vitest';
import { Driver } from '../../../host/api/driver.js';
import { firFilter } from '../../../host/api/streams/index.js';
import { Random } from '../../../protocol/random.js';
import { quiet, useDevice } from '../support/devices.js';
import { warningsOf } from '../support/emitted-warnings.js';

const device = useDevice(() => Driver.open('sim?preset=fir', { log: quiet }));
const random = new Random('fir');
const drawn = (length, size) =>
  Array.from({ length }, () => size * (random.below(2 ** 30) / 2 ** 29 - 1));
const filtered = async (taps, ...chunks) =>
  (await lastValueFrom(from(chunks).pipe(firFilter(device(), taps), toArray()))).flatMap(
    (chunk) => [...chunk],
  );

it.each([
  [1, 50, 1],
  [16, 2100, 1e-200],
  [37, 120, 1e200],
])('filters with %i taps, however its %i samples are cut up', async (count, length, size) => {
  const taps = Array.from({ length: count }, () => drawn(2, 3));
  const samples = Float64Array.from(drawn(2 * length, size));
  const output = await filtered(
    taps,
    samples.subarray(0, 1),
    samples.subarray(1, 8),
    samples.subarray(8, 8),
    samples.subarray(8),
  );
  const errors = [...samples].map((_, index) => {
    const exact = taps.reduce((sum, [re, im], age) => {
      const [x = 0, y = 0] = [0, 1].map((part) => samples[(index & ~1) - 2 * age + part]);
      return sum + (index % 2 ? re * y + im * x : re * x - im * y);
    }, 0);
    return Math.abs(output[index] - exact);
  });
  const gain = taps.flat().reduce((sum, part) => sum + Math.abs(part), 0);
  expect(output).toHaveLength(samples.length);
  expect(Math.max(...errors)).toBeLessThan((count + 2) * 2 ** -28 * size * gain);
});

it('takes integers to their limits, and silence', async () => {
  expect(
    await filtered([1, [0, 1]], Int16Array.of(-32768, 32767, 0, 0), new Float32Array(2)),
  ).toEqual([-32768, 32767, -32767, -32768, 0, 0]);
});

it('warns of a last half sample', async () => {
  const filter = async () => expect(await filtered([2], Int16Array.of(1, 2, 3))).toEqual([2, 4]);
  expect(await warningsOf(filter)).toEqual([expect.stringContaining('an I and no Q')]);
});

it('reads an async iterable no faster than it works, and lets it go', async () => {
  const source = { given: 0, closed: false };
  async function* endless() {
    try {
      for (;;) yield Int16Array.of(++source.given, 0);
    } finally {
      source.closed = true;
    }
  }
  expect([...(await firstValueFrom(firFilter(device(), [2])(endless())))]).toEqual([2, 0]);
  await expect.poll(() => source).toEqual({ given: 1, closed: true });
});

it.each([
  [[], Int16Array.of(1, 1), '1 to 4096 taps'],
  [[1, NaN], Int16Array.of(1, 1), 'tap 2 must be made of finite numbers'],
  [[1], Float32Array.of(1, 1, 1, NaN), 'sample 2 holds NaN'],
  [[1], Buffer.of(1, 1), 'typed arrays of signed numbers'],
  [[1], new Int8Array(2 ** 24 + 2), 'numbers wait for the filter'],
])('refuses bad taps and samples (%#)', async (taps, chunk, cause) => {
  await expect(lastValueFrom(of(chunk).pipe(firFilter(device(), taps)))).rejects.toThrow(cause);
});
