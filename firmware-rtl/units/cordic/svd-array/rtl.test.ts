import { expect, it } from 'vitest';
import { exchangeSources, svdArray } from './rtl.js';

it.each([2, 4, 6, 16])('brings every two of %i rows together in a sweep', (size) => {
  let order = Array.from({ length: size }, (_, row) => row);
  const met = new Set();
  for (let round = 1; round < size; round++) {
    for (let slot = 0; slot < size; slot += 2) met.add(String(order.slice(slot, slot + 2).sort()));
    order = exchangeSources(size).map((source) => order[source]);
  }
  expect(met.size).toBe((size * (size - 1)) / 2);
});

it('keeps every line within 100 characters, at the largest size', () => {
  const lines = svdArray({ width: 256, size: 16 }).files.flatMap(({ text }) => text.split('\n'));
  expect(lines.filter((line) => line.length > 100)).toEqual([]);
});

it('refuses an odd size', () => {
  expect(() => svdArray({ width: 32, size: 3 })).toThrow('size must be even');
});
