// A board that holds a core's bench must keep working, so no stored line may change.
import { expect, it } from 'vitest';
import { jobOfBurst } from '../../../firmware-rtl/units/user/core/burst.js';
import { outcomeOf } from '../../../firmware-rtl/units/user/core/outcome.js';
import { EVERY_KIND } from '../cores/cores.js';

const STIMULUS = {
  seed: 0x12345678,
  sourcePaces: ['half', 'rarely'],
  sinkPaces: ['once full', 'mostly'],
  enablePace: 'seldom',
  waitsForValid: true,
  reset: { after: 99, cycles: 3 },
  drain: 64,
  halves: [2, 5],
};

function caseOf({ inputs }) {
  const valueOf = ({ kind }) => (kind === 'bytes' ? Uint8Array.of(1, 2, 3, 4, 5) : 1n);
  return Object.fromEntries(Object.entries(inputs).map(([port, type]) => [port, valueOf(type)]));
}

it("writes each kind of core's job as it was released", async () => {
  const lines = EVERY_KIND.map(({ name, plan }) => {
    const { words } = jobOfBurst(plan, { ...STIMULUS, cases: [caseOf(plan)] }, {});
    const hex = Array.from(words, (word) => word.toString(16)).join(' ');
    return `${name} ${plan.layoutHash}: ${hex.replace(/( 0){9,}/g, (run) => ` 0×${run.length / 2}`)}\n`;
  });
  await expect(lines.join('')).toMatchFileSnapshot('core-jobs.txt');
});

it("reads a bench's report as it was released", () => {
  // One beat, then 65 bits of the burst, 17 of the source and 67 of the sink, under 11 of padding.
  const fields = [
    [1, 1],
    [500, 32],
    [20, 32],
    [2, 16],
    [1, 1],
    [3, 3],
    [1, 16],
    [0, 16],
    [77, 32],
  ];
  const bits = fields.map(([value, width]) => value.toString(2).padStart(width, '0')).join('');
  const report = bits
    .padStart(160, '0')
    .match(/.{16}/g)
    .map((word) => parseInt(word, 2));
  expect(outcomeOf(EVERY_KIND[0].plan, Float64Array.of(7, ...report))).toMatchObject({
    timedOut: true,
    cycles: 500,
    runAt: 20,
    sources: [{ offered: 2, waiting: true }],
    sinks: [{ breach: 'changed', beats: 1, items: 0, cycle: 77 }],
  });
});
