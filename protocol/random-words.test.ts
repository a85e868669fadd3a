import { expect, it } from 'vitest';
import { RandomWords } from './random-words.js';

it.each([1, 31, 32, 33, 53, 64, 65, 256, 257])(
  'sets each of %i bits about half the time, and no other',
  (count) => {
    const random = new RandomWords(count);
    const draws = Array.from({ length: 400 }, (_, at) =>
      count <= 53 && at % 2 === 0 ? BigInt(random.bits(count)) : random.bigBits(count),
    );
    const ones = (bit) => draws.filter((draw) => (draw >> BigInt(bit)) & 1n).length;
    const counts = Array.from({ length: count }, (_, bit) => ones(bit));
    expect(Math.min(...counts)).toBeGreaterThan(150);
    expect(Math.max(...counts)).toBeLessThan(250);
    expect(draws.filter((draw) => draw >> BigInt(count) !== 0n)).toEqual([]);
  },
);
