import fc from 'fast-check';
import { expect, it } from 'vitest';
import { MAX_DIGIT_BITS, packDigits, unpackDigits } from './digits.js';

it.each([
  [12, [0xabc, 0xdef, 0x123], 'abcdef1230'],
  [33, [2 ** 33 - 1, 1], 'ffffffff8000000040'],
  [3, [5, 0, 7], '050007'],
])('packs %i-bit digits most significant first', (bits, digits, hex) => {
  expect(packDigits(Float64Array.from(digits), bits).toString('hex')).toBe(hex);
});

it('unpacks what it packs, at every width', () => {
  const digitsOfAnyWidth = fc
    .integer({ min: 2, max: MAX_DIGIT_BITS })
    .chain((bits) =>
      fc.tuple(fc.constant(bits), fc.array(fc.integer({ min: 0, max: 2 ** bits - 1 }))),
    );
  fc.assert(
    fc.property(digitsOfAnyWidth, ([bits, digits]) => {
      expect([...unpackDigits(packDigits(Float64Array.from(digits), bits), bits)]).toEqual(digits);
    }),
    { numRuns: 1000 },
  );
});
