import { describe, expect, it } from 'vitest';
import { LonghandError, open } from '../../../host/index.js';
import { Random } from '../../../protocol/random.js';
import { quiet, useDevice } from '../support/devices.js';

describe('an open device', () => {
  const device = useDevice();

  it('identifies itself', () => {
    expect(device().info.rtlHash).toMatch(/^[0-9a-f]{64}$/);
    expect(device().info.units[0]).toMatchObject({ family: 'vlp' });
  });

  it.each([
    ['DIVISION_BY_ZERO', /division by zero/, (fpga) => fpga.divrem(1n, 0n)],
    ['NEGATIVE_ROOT', /negative/, (fpga) => fpga.isqrt(-1n)],
    ['INVALID_ARGUMENT', /second factor must be a bigint; got number/, (fpga) => fpga.mul(1n, 2)],
    ['INVALID_ARGUMENT', /radicand must be a bigint; got undefined/, (fpga) => fpga.isqrt()],
    ['INVALID_ARGUMENT', /AbortSignal/, (fpga) => fpga.mul(1n, 2n, { signal: {} })],
  ])('rejects with %s (%s) and carries on', async (code, message, call) => {
    const [before, failure, after] = await Promise.all([
      device().mul(2n, 3n),
      call(device()).catch((error) => error),
      device().mul(6n, 7n),
    ]);
    expect(failure).toBeInstanceOf(LonghandError);
    expect(failure).toMatchObject({ code, message: expect.stringMatching(message) });
    expect([before, after]).toEqual([6n, 42n]);
  });

  it('refuses an operand one bit too long, naming the limit, before sending a byte', async () => {
    const limit = device().maxOperandBits;
    const long = 1n << BigInt(limit);
    const { bytesSent } = device().counters;
    const calls = [
      device().mul(long, 1n),
      device().mul(1n, -long),
      device().divrem(long, 1n),
      device().divrem(1n, long),
      device().isqrt(long),
    ];
    for (const { reason } of await Promise.allSettled(calls)) {
      expect(reason).toMatchObject({
        code: 'OPERAND_TOO_LONG',
        message: expect.stringContaining(`at most ${limit}`),
      });
    }
    expect(device().counters.bytesSent).toBe(bytesSent);
  });

  it('answers overlapping calls of mixed kinds and sizes', async () => {
    const random = new Random('overlap');
    const pairs = Array.from({ length: 600 }, (_, index) => [
      random.integer(random.below(index % 20 ? 200 : 4000)),
      random.integer(1 + random.below(300)),
    ]);
    const results = await Promise.all(
      pairs.map(([a, b]) =>
        Promise.all([device().mul(a, b), device().divrem(a, b), device().isqrt(b * b)]),
      ),
    );
    expect(results).toEqual(
      pairs.map(([a, b]) => [a * b, { quotient: a / b, remainder: a % b }, b]),
    );
  });

  it('sends later calls before the first is answered', async () => {
    const { bytesSent, bytesReceived } = device().counters;
    const factor = new Random('ahead').integer(256);
    const calls = Array.from({ length: 8 }, () => device().mul(factor, factor));
    await Promise.resolve();
    expect(device().counters.bytesReceived).toBe(bytesReceived);
    expect(device().counters.bytesSent - bytesSent).toBeGreaterThan(8 * 64);
    await Promise.all(calls);
  });
});

it('rejects pending and later calls once closed, and closes twice without harm', async () => {
  const fpga = await open(undefined, { log: quiet });
  const pending = fpga.mul(3n ** 5000n, 3n ** 5000n).catch((error) => error.code);
  await fpga.close();
  expect(await pending).toBe('CLOSED');
  await expect(fpga.isqrt(4n)).rejects.toMatchObject({ code: 'CLOSED' });
  await fpga.close();
});
