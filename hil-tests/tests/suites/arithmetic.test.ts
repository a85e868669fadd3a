import { describe, expect, it } from 'vitest';
import { Random } from '../../../protocol/random.js';
import { arithmeticLaws } from '../support/arithmetic-laws.js';
import { useDevice } from '../support/devices.js';

const device = useDevice();

const EDGES = [1, 2, 16, 31, 32, 33, 63, 64, 65, 511, 512, 513]
  .flatMap((bits) => [-1n, 0n, 1n].map((step) => (1n << BigInt(bits)) + step))
  .concat(0n);
const SIGNS = [
  [1n, 1n],
  [1n, -1n],
  [-1n, 1n],
  [-1n, -1n],
];
const EDGE_PAIRS = EDGES.flatMap((a, row) =>
  EDGES.map((b, column) => {
    const [signA, signB] = SIGNS[(row + 2 * column) % 4];
    return [signA * a, signB * b];
  }),
);

describe('on random and run-heavy operands, the device', () => {
  arithmeticLaws(device, { mostBits: 5000 });
});

describe('at the corners, the device', () => {
  it('multiplies powers of two and their neighbours', async () => {
    const products = await Promise.all(EDGE_PAIRS.map(([a, b]) => device().mul(a, b)));
    expect(products).toEqual(EDGE_PAIRS.map(([a, b]) => a * b));
  });

  it('divides them, by longer divisors too', async () => {
    const pairs = EDGE_PAIRS.filter(([, b]) => b !== 0n);
    const results = await Promise.all(pairs.map(([a, b]) => device().divrem(a, b)));
    expect(results).toEqual(pairs.map(([a, b]) => ({ quotient: a / b, remainder: a % b })));
  });

  it('gives the signs that BigInt gives', async () => {
    const results = await Promise.all(SIGNS.map(([a, b]) => device().divrem(100n * a, 7n * b)));
    expect(results.map(Object.values)).toEqual([
      [14n, 2n],
      [-14n, 2n],
      [-14n, -2n],
      [14n, -2n],
    ]);
  });

  it('tells k^2 - 1 from k^2 and k^2 + 1', async () => {
    expect(await device().isqrt(0n)).toBe(0n);
    for (const k of EDGES.filter((edge) => edge > 0n)) {
      const roots = await Promise.all([-1n, 0n, 1n].map((step) => device().isqrt(k * k + step)));
      expect(roots).toEqual([k - 1n, k, k]);
    }
  });

  it('takes operands of its full length', async () => {
    const bits = device().maxOperandBits;
    const ones = (1n << BigInt(bits)) - 1n;
    const mixed = new Random(1).integer(bits);
    const half = new Random(2).integer(bits / 2);
    expect(await device().mul(ones, -mixed)).toBe(-ones * mixed);
    for (const divisor of [mixed, half, 3n]) {
      expect(await device().divrem(ones, divisor)).toEqual({
        quotient: ones / divisor,
        remainder: ones % divisor,
      });
    }
    expect(await device().isqrt(ones)).toBe((1n << BigInt(bits / 2)) - 1n);
  });
});
