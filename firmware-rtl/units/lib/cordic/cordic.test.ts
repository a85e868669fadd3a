import { expect, it } from 'vitest';
import { fixedAngle, fixedPi } from '../../../reference/angles.js';
import { cordicHardware } from '../../cordic/rotator/rtl.js';
import { exchangeSources, svdArray } from '../../cordic/svd-array/rtl.js';
import { inverseGainFactors, scaledPi, squaredGain, stepAngle } from './constants.js';
import { CORDIC_VARIANTS, designCordic } from './design.js';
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

it.each([16, 34, 77])('records all the steps of width %i when every iteration repeats', (width) => {
  const config = { width, repeatEvery: 1 };
  const steps = redundantRows(designCordic(config)).filter(({ sends }) => sends).length;
  const { text } = cordicHardware(config).files.find(({ name }) => name === 'cordic_unit.sv');
  expect(Number(/int Steps = (\d+);/.exec(text)[1])).toBe(steps);
});

it('keeps every line within 100 characters, at the largest sizes', () => {
  const sizes = { width: 256, rotators: 32, memoryWords: 32_768 };
  const units = CORDIC_VARIANTS.map((variant) => cordicHardware({ ...sizes, variant }));
  const lines = [...units, svdArray({ width: 256, size: 16 })]
    .flatMap(({ files }) => files)
    .flatMap(({ text }) => text.split('\n'));
  expect(lines.filter((line) => line.length > 100)).toEqual([]);
});

it.each([2, 4, 6, 16])('brings every two of %i rows together in a sweep', (size) => {
  let order = Array.from({ length: size }, (_, row) => row);
  const met = new Set();
  for (let round = 1; round < size; round++) {
    for (let slot = 0; slot < size; slot += 2) met.add(String(order.slice(slot, slot + 2).sort()));
    order = exchangeSources(size).map((source) => order[source]);
  }
  expect(met.size).toBe((size * (size - 1)) / 2);
});

it.each([
  [() => cordicHardware({ width: 257 }), 'width must be a whole number from 16 to 256; got 257'],
  [
    () => cordicHardware({ width: 32, variant: 'fast' }),
    `variant must be one of ${CORDIC_VARIANTS.join(', ')}`,
  ],
  [() => cordicHardware({ width: 32, memoryWords: 100 }), 'memoryWords must be a power of two'],
  [() => svdArray({ width: 32, size: 3 }), 'size must be even'],
])('refuses an impossible unit (%#)', (generate, message) => {
  expect(generate).toThrow(message);
});
