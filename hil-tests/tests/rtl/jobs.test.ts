// Jobs that our driver never sends, but another client might.
import { expect, it } from 'vitest';
import { Driver } from '../../../host/api/driver.js';
import { VlpOperation as Vlp } from '../../../protocol/messages.js';
import { testUnit } from '../../harness/campaign.js';
import { Rig } from '../../harness/rig.js';
import { quiet, useDevice } from '../support/devices.js';
import { runJob } from '../support/raw-job.js';

const device = useDevice(() => Driver.open('sim?preset=small', { log: quiet }));

it('pads short operands with zeros, and drops digits that it does not need', async () => {
  const unit = device().connection.unit('vlp');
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

it.each(['vlp', 'loopback'])(
  'the %s unit passes its generated cases and refuses its bad jobs',
  async (unit) => {
    const rig = await Rig.open({ device: 'sim?preset=small', log: quiet });
    const explain = async ({ fault }) => ({ message: fault });
    const { operations, cases } = await testUnit(rig, unit, {
      seed: 2,
      extent: { cases: 300 },
      explain,
    }).finally(() => rig.close());
    expect(operations.flatMap(({ failure }) => failure ?? [])).toEqual([]);
    expect(cases).toBeGreaterThan(303);
  },
);
