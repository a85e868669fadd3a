import fc from 'fast-check';
import { expect, it } from 'vitest';
import { isNearProduct, isNearQuotient, isNearRoot } from './approximations.js';
import { referenceDivrem, referenceIsqrt } from './integers.js';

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

it.each([
  [(result) => isNearProduct(result, 32n, 8n, 8)],
  [(result) => isNearQuotient(result, 768n, 3n, 8)],
  [(result) => isNearRoot(result, 65_536n, 8)],
])('accepts a short result only inside its bound (%#)', (isNear) => {
  const verdicts = [1020n, 1021n, 1027n, 1028n, -1024n].map((significand) =>
    isNear({ significand, exponent: -2 }),
  );
  expect(verdicts).toEqual([false, true, true, false, false]);
});
