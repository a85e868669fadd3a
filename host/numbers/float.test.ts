import fc from 'fast-check';
import { expect, it } from 'vitest';
import { warningsOf } from '../../hil-tests/tests/support/emitted-warnings.js';
import { finite, precision, rounding } from '../../hil-tests/tests/support/float-cases.js';
import { mpfrDecimal, mpfrParse } from '../../hil-tests/tests/support/mpfr.js';
import { Float } from './float.js';

it('goes to and from doubles exactly', () => {
  fc.assert(
    fc.property(fc.double(), (value) => {
      const float = Float.from(value);
      expect(float.toNumber()).toBe(value);
      expect(Float.from(String(float))).toEqual(float);
      expect(Float.from(float.toDecimal(), { precision: 2000 })).toEqual(float);
    }),
    { numRuns: 1000 },
  );
});

it('rounds to the double that JavaScript reads, subnormals and overflow included', () => {
  fc.assert(
    fc.property(fc.bigInt(0n, 10n ** 30n), fc.integer({ min: -360, max: 300 }), (digits, power) => {
      expect(Float.from(`${digits}e${power}`, { precision: 1500 }).toNumber()).toBe(
        Number(`${digits}e${power}`),
      );
    }),
    { numRuns: 500 },
  );
  expect(
    ['0x1p-1075', '0x1.01p-1075', '-0x1p-9999', '0x1.fffffffffffff8p1023'].map((text) =>
      Float.from(text).toNumber(),
    ),
  ).toEqual([0, 5e-324, -0, Infinity]);
});

it('reads decimal text as MPFR does, ties and huge exponents included', () => {
  const power = fc.oneof(fc.integer({ min: -40, max: 40 }), fc.integer({ min: -3e8, max: 3e8 }));
  const anyText = fc
    .tuple(fc.bigInt(-(10n ** 60n), 10n ** 60n), power)
    .map(([digits, exponent]) => `${digits}e${exponent}`);
  const tie = fc
    .tuple(fc.bigInt(1n, 1n << 300n), fc.integer({ min: 0, max: 300 }))
    .map(([value, places]) => [
      `${(2n * value + 1n) * 5n ** BigInt(places)}e-${places}`,
      value.toString(2).length,
    ]);
  fc.assert(
    fc.property(fc.oneof(fc.tuple(anyText, precision), tie), rounding, ([text, bits], mode) => {
      const options = { precision: bits, rounding: mode };
      expect(String(Float.from(text, options))).toBe(mpfrParse(text, options));
    }),
    { numRuns: 1000 },
  );
});

it('writes decimal text as MPFR does', () => {
  fc.assert(
    fc.property(finite, fc.integer({ min: 2, max: 250 }), rounding, (value, count, mode) => {
      const { digits, top } = mpfrDecimal(value, count, mode);
      const same = (text) => String(Float.from(text, { precision: 1000 }));
      expect(same(value.toDecimal(count, mode))).toBe(same(`${digits}e${top - count}`));
    }),
    { numRuns: 1000 },
  );
});

it('writes text as people expect', () => {
  expect(
    [3, -0.375, 0, -0, NaN, -Infinity, 5e-324].map((value) => String(Float.from(value))),
  ).toEqual(['0x1.8p+1', '-0x1.8p-2', '0x0p+0', '-0x0p+0', 'nan', '-inf', '0x1p-1074']);
  expect(
    [1000, 0.015625, 2 ** 80, -(2 ** -30)].map((value) => Float.from(value).toDecimal()),
  ).toEqual(['1000', '0.015625', '1208925819614629174706176', '-9.31322574615478515625e-10']);
  expect([9.996, 0.125].map((value) => Float.from(value).toDecimal(2))).toEqual(['10', '0.12']);
  expect(Float.from('1e999999999').toDecimal(3)).toBe('1.00e+999999999');
});

it('gives a bigint only exactly, or with a rounding', () => {
  expect(Float.from(-(3n ** 500n) * 1024n).toBigInt()).toBe(-(3n ** 500n) * 1024n);
  expect(
    ['nearest', 'zero', 'up', 'down', 'away'].map((mode) => Float.from(-2.5).toBigInt(mode)),
  ).toEqual([-2n, -2n, -2n, -3n, -3n]);
  expect(Float.from(`0x1p-${2 ** 40}`).toBigInt('up')).toBe(1n);
  expect(() => Float.from(2.5).toBigInt()).toThrow('give a rounding');
});

it("is the double that equals it under JavaScript's operators", () => {
  fc.assert(
    fc.property(fc.double(), fc.double(), (a, b) => {
      const [x, y] = [Float.from(a), Float.from(b)];
      expect([Number(x), x < y, x >= b, x - y, Math.max(x, y)]).toEqual([
        a,
        a < b,
        a >= b,
        a - b,
        Math.max(a, b),
      ]);
    }),
  );
  expect(
    [10, 9, -3, 0.5]
      .map((value) => Float.from(value))
      .sort((x, y) => x - y)
      .map(Number),
  ).toEqual([-3, 0.5, 9, 10]);
});

it.each([2n ** 199n + 1n, '0x1p1024', '-0x1p-1075', '0x1.8p-1074'])(
  'is not rounded by an operator when no double equals it: %s',
  (value) => {
    const x = Float.from(value);
    for (const attempt of [() => Number(x), () => x <= Float.from(2n ** 199n), () => Math.abs(x)])
      expect(attempt).toThrow(/toNumber\(\).*fcmp/);
  },
);

it('is text in a template, and under + with a warning, since + may mean a sum', async () => {
  const x = Float.from(3);
  expect(
    await warningsOf(() =>
      expect([`${x}`, [x].join(), x.toString(16)]).toEqual(Array(3).fill('0x1.8p+1')),
    ),
  ).toEqual([]);
  expect(
    await warningsOf(() => expect('x = ' + x + ', ' + x).toBe('x = 0x1.8p+1, 0x1.8p+1')),
  ).toEqual([expect.stringContaining('fadd')]);
  expect(await warningsOf(() => x.toString(10))).toEqual([expect.stringContaining('toDecimal')]);
});

it.each([
  [() => Float.from('1e999999999').toBigInt(), 'bits'],
  [() => Float.from('1e999999999').toDecimal(), 'digits'],
  [() => Float.from('1,5'), 'comma'],
  [() => Float.from('0x.p1'), 'not a decimal'],
  [() => Float.from(''), 'not a decimal'],
  [() => new Float('1.5'), 'use Float.from'],
  [() => new Float(), 'use Float.from'],
  [() => new Float({ mantissa: 3n, exponent: 0 }), 'a kind of'],
  [() => new Float({ kind: 'finite', negative: false, mantissa: 3, exponent: 0 }), 'a bigint'],
])('refuses at once what it cannot do (%#)', (attempt, cause) => {
  expect(attempt).toThrow(cause);
});
