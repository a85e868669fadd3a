import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Random } from '../../../protocol/random.js';
import { openTampered } from '../support/faults.js';

it('stops the work on the device, and sends none of the remaining digits', async () => {
  const { driver, wire } = await openTampered({ preset: 'default' });
  const long = new Random(1).integer(driver.maxOperandBits);
  const controller = new AbortController();
  const first = driver.mul(1n, 1n);
  const call = driver.mul(long, long, controller).catch((error) => error);
  await first;
  controller.abort('no longer wanted');
  expect(await call).toMatchObject({ code: 'ABORTED', cause: 'no longer wanted' });
  expect(await driver.mul(6n, 7n)).toBe(42n);
  // The whole product takes 4.2 million cycles and 65,536 bytes.
  expect(await wire.link.emulator.cycles()).toBeLessThan(200_000);
  expect(driver.counters.bytesSent).toBeLessThan(20_000);
});

it('sends nothing for a signal that has already aborted', async () => {
  const { driver } = await openTampered();
  const { bytesSent } = driver.counters;
  await expect(driver.isqrt(4n, { signal: AbortSignal.abort() })).rejects.toMatchObject({
    code: 'ABORTED',
  });
  expect(driver.counters.bytesSent).toBe(bytesSent);
});

it('leaves every other call right, whichever are cancelled and whenever', async () => {
  const { driver } = await openTampered({ stallSeed: 9 });
  const random = new Random('cancel');
  const calls = fc.array(
    fc.record({
      bits: fc.oneof(fc.integer({ min: 1, max: 100 }), fc.integer({ min: 1, max: 6000 })),
      cancelled: fc.boolean(),
    }),
    { minLength: 1, maxLength: 90, size: 'max' },
  );
  await fc.assert(
    fc.asyncProperty(calls, fc.nat(), async (batch, moment) => {
      const controller = new AbortController();
      const outcomes = batch.map(({ bits, cancelled }) => {
        const [a, b] = [random.integer(bits), random.integer(1 + (bits >> 4))];
        return driver.divrem(a, b, cancelled ? controller : {}).then(
          ({ quotient, remainder }) => quotient === a / b && remainder === a % b,
          (error) => cancelled && error.code === 'ABORTED',
        );
      });
      await outcomes[(moment % (batch.length + 1)) - 1];
      controller.abort();
      expect(await Promise.all(outcomes)).not.toContain(false);
    }),
    { numRuns: 40 },
  );
});
