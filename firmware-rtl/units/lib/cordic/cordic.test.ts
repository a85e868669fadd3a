import { expect, it } from 'vitest';
import { fixedAngle, fixedPi } from '../../../reference/angles.js';
import { inverseGainFactors, scaledPi, squaredGain, stepAngle } from './constants.js';
import { designCordic } from './design.js';
import { Sends } from './package.js';
import { redundantRows } from './redundant-table.js';
import { constantFactorSchedule } from './schedule.js';

const WIDTHS = Array.from({ length: 241 }, (_, index) => 16 + index);
const nonzero = (schedule) =>
  schedule.filter(({ allowsZero }) => !allowsZero).map(({ index }) => index);
const gainOf = (indices) => Math.sqrt(Number(squaredGain(indices, 60)) / 2 ** 60);

it.each([
  [16, 19, 1.6499849911],
  [24, 28, 1.6499860853],
  [32, 37, 1.6499860895],
  [53, 60, 1.6499860895],
])('schedules %i iterations in %i steps, with a gain of %d', (iterations, steps, gain) => {
  const schedule = constantFactorSchedule(iterations, 4);
  expect(schedule).toHaveLength(steps);
  expect(gainOf(nonzero(schedule))).toBeCloseTo(gain, 9);
});

it('takes every width, and refuses repeats that are one step too rare', () => {
  for (const width of WIDTHS) {
    for (const estimateBits of [3, 4, 6, 8]) {
      expect(designCordic({ width, estimateBits }).repeatEvery).toBe(estimateBits);
    }
  }
  for (const estimateBits of [3, 4, 6]) {
    expect(() => designCordic({ width: 32, estimateBits, repeatEvery: estimateBits + 1 })).toThrow(
      /repeatEvery must be small enough.*the worst angle left is/,
    );
  }
});

it('has a ROM and a pi that another series agrees with', () => {
  for (const index of [0, 1, 2, 17, 130])
    expect(stepAngle(index, 300)).toBe(fixedAngle(1n << BigInt(index), 1n, 300));
  expect(scaledPi(1000)).toBe((fixedPi(1001) + 1n) >> 1n);
});

it('finds factors that undo the conventional gain', () => {
  const indices = Array.from({ length: 48 }, (_, index) => index);
  const product = inverseGainFactors(indices, 48).reduce(
    (all, { shift, negative }) => all * (1 + (negative ? -1 : 1) * 2 ** -shift),
    1,
  );
  expect(gainOf(indices)).toBeCloseTo(1.6467602581, 9);
  expect(product * gainOf(indices)).toBeCloseTo(1, 13);
});

it.each([
  [28, 30],
  [49, 48],
])('recodes the tail, so that width %i has %i microrotations', (width, steps) => {
  const rows = redundantRows(designCordic({ width }));
  expect(rows.filter(({ sends }) => sends === Sends.Sigma || sends === Sends.Radix4)).toHaveLength(
    steps,
  );
});
