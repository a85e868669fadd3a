import { expect, it } from 'vitest';
import { jobOfBurst } from '../../../firmware-rtl/units/user/core/burst.js';
import * as cores from '../../tests/cores/cores.js';
import { BurstMaker } from './burst-maker.js';
import { History } from './history.js';

it.each([
  cores.joiner('joiner'),
  cores.packetSum('packet_sum'),
  cores.shapes('shapes'),
  cores.axi('axi'),
  ...Object.keys(cores.FORMATS).map((format) => cores.multiplier(format)),
])('gives back the bursts of $name since the last reset', ({ plan }) => {
  const maker = new BurstMaker(plan, 1);
  maker.learn({ cases: [{}] }, 1);
  const bursts = Array.from({ length: 12 }, (_, index) => maker.next(50, index === 2).burst);
  const history = new History(plan);
  for (const burst of bursts) history.add(burst, jobOfBurst(plan, burst, {}));
  expect(history.bursts).toEqual(bursts.slice(2));
});
