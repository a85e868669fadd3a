// Jobs that our driver never sends, but another client might.
import { expect, it } from 'vitest';
import { Driver } from '../../host/driver.js';
import { LoopbackOperation, VlpOperation as Vlp } from '../../protocol/messages.js';
import { quiet, useDevice } from '../support/devices.js';
import { runJob } from '../support/raw-job.js';

const device = useDevice(() => Driver.open('sim?preset=small', { log: quiet }));
const zeros = (count) => new Array(count).fill(0);

it.each([
  ['an unknown operation', { operation: 99, precision: 1, x: [1], y: [1] }],
  ['an empty first operand', { operation: Vlp.VLP_MULTIPLY, precision: 1, x: [], y: [1] }],
  ['an empty second operand', { operation: Vlp.VLP_MULTIPLY, precision: 1, x: [1], y: [] }],
  ['no precision', { operation: Vlp.VLP_MULTIPLY, precision: 0, x: [1], y: [1] }],
  ['more digits than a product has', { operation: Vlp.VLP_MULTIPLY, precision: 3, x: [1], y: [1] }],
  [
    'vectors beyond its memory',
    { operation: Vlp.VLP_MULTIPLY, precision: 9, x: zeros(1025), y: zeros(1025) },
  ],
  [
    'a stream beyond its counters',
    { operation: Vlp.VLP_MULTIPLY, precision: 9, x: zeros(2051), y: [1] },
  ],
  [
    'a precision beyond its counters',
    { operation: Vlp.VLP_DIVIDE_SHORT, precision: 2 ** 19 + 1, x: [1], y: [0x8000] },
  ],
  [
    'a divisor below 1/2',
    { operation: Vlp.VLP_DIVIDE_EXACT, precision: 1, x: [1, 1], y: [0x7fff] },
  ],
  [
    'a dividend of 1/4',
    { operation: Vlp.VLP_DIVIDE_EXACT, precision: 1, x: [0x4000, 0], y: [0x8000] },
  ],
  ['a radicand below 1/16', { operation: Vlp.VLP_ROOT_EXACT, precision: 2, x: [0x0fff] }],
  ['a radicand of 1/4', { operation: Vlp.VLP_ROOT_EXACT, precision: 2, x: [0x4000] }],
  ['a root of one digit', { operation: Vlp.VLP_ROOT_SHORT, precision: 1, x: [0x1000] }],
])('the engine refuses %s, and the next job is right', async (_, job) => {
  const refusal = runJob(device().unit('vlp'), job).catch((error) => error.code);
  expect(await device().divrem(10n ** 30n + 7n, 10n ** 12n)).toEqual({
    quotient: 10n ** 18n,
    remainder: 7n,
  });
  expect(await refusal).toBe('REFUSED');
});

it('pads short operands with zeros, and drops digits that it does not need', async () => {
  const unit = device().unit('vlp');
  const [root, product] = await Promise.all([
    runJob(unit, { operation: Vlp.VLP_ROOT_EXACT, precision: 3, x: [0x1000], y: [5, 5] }),
    runJob(unit, {
      operation: Vlp.VLP_MULTIPLY,
      precision: 1,
      x: [0x4000, 0, 9, 9],
      y: [0x4000, 0, 9],
    }),
  ]);
  expect(root.digits).toEqual([0x4000, 0, 0, 0]);
  expect(product.digits).toEqual([0, 0x1000]);
  expect(await device().mul(6n, 7n)).toBe(42n);
});

it('the loopback unit echoes x and then y, and refuses anything else', async () => {
  const unit = device().unit('loopback');
  const operation = LoopbackOperation.LOOPBACK_ECHO;
  for (const job of [
    { operation: 2, x: [1] },
    { operation, x: [], y: [1] },
    { operation, precision: 1, x: [1] },
  ]) {
    await expect(runJob(unit, job)).rejects.toMatchObject({ code: 'REFUSED' });
  }
  expect((await runJob(unit, { operation, x: [1, 2], y: [3, 4, 5] })).digits).toEqual([
    1, 2, 3, 4, 5,
  ]);
});
