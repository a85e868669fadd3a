import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  leadingProduct,
  leadingQuotient,
  leadingRoot,
  referenceDivrem,
  referenceIsqrt,
} from './integers.js';

it('rounds roots down, at every length', () => {
  const root = fc
    .integer({ min: 1, max: 700 })
    .chain((bits) => fc.bigInt(1n << BigInt(bits - 1), 1n << BigInt(bits)));
  fc.assert(
    fc.property(root, (k) => {
      expect([k * k - 1n, k * k, k * k + 2n * k].map(referenceIsqrt)).toEqual([k - 1n, k, k]);
    }),
    { numRuns: 3000 },
  );
});

it("agrees with BigInt's own remainder", () => {
  expect(referenceDivrem(-100n, 7n)).toEqual({ quotient: -100n / 7n, remainder: -100n % 7n });
});

it('cuts results to their leading bits', () => {
  expect(leadingProduct(-0b111n, 0b111n, 4)).toBe(-0b1100n);
  expect(leadingProduct(0b100n, 0b10n, 7)).toBe(0b0100000n);
  expect(leadingQuotient(0b111n, 0b10n, 5)).toBe(0b11100n);
  expect(leadingQuotient(0b10n, -0b11n, 5)).toBe(-0b01010n);
  expect([2n, 4n].map((radicand) => leadingRoot(radicand, 6))).toEqual([0b101101n, 0b100000n]);
});
