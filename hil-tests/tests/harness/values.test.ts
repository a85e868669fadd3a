// The generators' strength against faulty models is measured in ../cores/generators.test.ts.
import { describe, expect, it } from 'vitest';
import { asValue } from '../../../firmware-rtl/units/user/core/value-bits.js';
import {
  bytes,
  float16,
  float32,
  float64,
  sint,
  uint,
} from '../../../firmware-rtl/units/user/core/value-types.js';
import { RandomWords } from '../../../protocol/random-words.js';
import { difference, distance, isRight } from '../../harness/values/compare.js';
import { FloatFormat } from '../../harness/values/float-format.js';
import * as operands from '../../harness/values/float-operands.js';
import { inputGenerator } from '../../harness/values/generate.js';
import { parseValue, showValue, valueText } from '../../harness/values/show.js';
import { simplerValues } from '../../harness/values/shrink.js';
import { SOFT_FORMATS, unrounded } from '../support/soft-float.js';

const TYPES = {
  bit: uint(1),
  fixed: uint(8, { least: 7, most: 7 }),
  byte: sint(7),
  negative: sint(32, { most: -1000 }),
  lopsided: sint(16, { least: -3 }),
  normalised: uint(64, { least: 1n << 63n }),
  window: uint(32, { least: 1000, most: 1100 }),
  wide: uint(300),
  half: float16(),
  single: float32(),
  double: float64(),
  packet: bytes({ most: 40 }),
  header: bytes({ least: 5, most: 5 }),
};

const take = (types, count, seed = '1') =>
  Array.from({ length: count }, inputGenerator(types, seed));
const isOfType = (type, value) => {
  const own = asValue(type, value);
  return type.kind === 'bytes' ? own !== undefined : Object.is(own, value);
};
const packet = (...runs) =>
  Uint8Array.from(runs.flatMap(([byte, count = 1]) => Array(count).fill(byte)));

describe('generated cases', () => {
  it('stay within their types, and read back from their text', () => {
    const strays = take(TYPES, 1500).flatMap((values) =>
      Object.entries(TYPES).filter(([name, type]) => {
        const value = values[name];
        return (
          !isOfType(type, value) ||
          distance(type, parseValue(type, valueText(type, value)), value) > 0n
        );
      }),
    );
    expect(strays).toEqual([]);
  });

  it('repeat with their seed', () => {
    expect(take(TYPES, 100)).toEqual(take(TYPES, 100));
    expect(take(TYPES, 100)).not.toEqual(take(TYPES, 100, '2'));
    expect(take({}, 3)).toEqual([{}, {}, {}]);
  });

  it('begin with each pair of the best corners, on any two ports', () => {
    const cases = take({ a: float32(), op: uint(2), b: float32(), c: float32() }, 200);
    for (const [x, y] of ['ab', 'ac', 'bc']) {
      const pairs = new Set(cases.map((values) => `${values[x]} ${values[y]}`));
      for (const pair of ['0 Infinity', 'Infinity -Infinity', 'NaN 1', '-1 0'])
        expect(pairs).toContain(pair);
    }
  });

  it.each([
    [{ a: sint(4), b: uint(8, { least: 3, most: 22 }) }, 320, 400],
    [{ a: uint(8), b: sint(8) }, 65_536, 66_048],
    // The NaNs are one value.
    [{ a: float16() }, 65_536 - 2045, 66_048],
  ])('go through the whole of a small space: case %#', (types, size, within) => {
    const keyOf = ({ a, b }) =>
      b === undefined ? (a === 0 ? `${1 / a}` : a) : Number(a * 256n + b);
    expect(new Set(take(types, within).map(keyOf)).size).toBe(size);
  });

  it('reach the ends of a range of lengths, and are mostly short', () => {
    const lengths = take({ a: bytes({ least: 2, most: 5000 }) }, 6000).map(({ a }) => a.length);
    expect(lengths).toEqual(expect.arrayContaining([2, 3, 1023, 2049, 4096, 4999, 5000]));
    expect(lengths.filter((length) => length < 32).length).toBeGreaterThan(3000);
  });

  it.each([
    ['multiply', operands.productNearTie],
    ['divide', operands.quotientNearTie],
    ['root', operands.rootNearTie],
    ['fma', operands.fusedNearTie],
  ])(
    'come within 2^-40 ulp of a tie for %s in binary64, with operands that look like noise',
    (op, build) => {
      const format = FloatFormat.of(64, new RandomWords(1));
      const isDense = (value) => new Set(valueText(float64(), value)).size > 12;
      const hits = Array.from({ length: 1000 }, () => build(format)).filter((values) => {
        const { guard, rest, restBits } = unrounded(op, values, SOFT_FORMATS[64]) ?? {};
        if (!(restBits > 40) || !values.some(isDense)) return false;
        return rest >> BigInt(restBits - 40) === (guard ? 0n : 2n ** 40n - 1n);
      });
      expect(hits.length).toBeGreaterThan(100);
    },
  );
});

describe('shrinking', () => {
  function shrink(type, start, fails) {
    let [value, tries] = [start, 0];
    for (let isStuck = false; !isStuck && tries < 5000;) {
      isStuck = true;
      for (const candidate of simplerValues(type, value)) {
        tries++;
        if (!isOfType(type, candidate)) throw new Error(`${candidate} is outside its type`);
        if (!fails(candidate)) continue;
        [value, isStuck] = [candidate, false];
        break;
      }
    }
    return { value, tries };
  }
  const hasRun = (pattern) => (value) =>
    (Buffer.from(value).toString('latin1').match(pattern) ?? []).some((run) => run.length === 254);
  const noise = (length) => Array.from({ length }, (_, at) => [1 + ((at * 37) % 255)]);

  it.each([
    [uint(64), 0xdead_beef_1234_5678n, (x) => x >= 1000n, 1000n, 400],
    [uint(4096), 2n ** 4096n / 7n, (x) => (x >> 2049n) & 1n, 1n << 2049n, 400],
    [sint(32), -123_456_789n, (x) => x < 0n, -1n, 20],
    [uint(32, { least: 1000 }), 99_999n, () => true, 1000n, 1],
    [float64(), -1.2345e200, (x) => Math.abs(x) >= 8, 8, 200],
    [float32(), Math.fround(-3e-41), (x) => x !== 0 && Math.abs(x) < 2 ** -126, 2 ** -149, 200],
    [float16(), NaN, (x) => !Number.isFinite(x), Infinity, 20],
    [
      bytes(),
      packet(...noise(300), [0], ...noise(254), [0], ...noise(99)),
      hasRun(/[^\0]+/g),
      packet([1, 254]),
      1000,
    ],
    [bytes(), packet([9], [0x7e, 254], [3, 40]), hasRun(/(.)\1*/gs), packet([0, 254]), 300],
    [
      bytes({ least: 3 }),
      packet(...noise(500)),
      (x) => x.includes(0x7e),
      packet([0, 2], [0x7e]),
      200,
    ],
  ])(
    'ends at the simplest value that fails: case %#',
    (type, start, fails, simplest, mostTries) => {
      const { value, tries } = shrink(type, start, fails);
      expect(type.least === 3 ? value.toSorted() : value).toEqual(simplest);
      expect(tries).toBeLessThanOrEqual(mostTries);
    },
  );

  it('never comes back to a value, whichever candidates fail', () => {
    const random = new RandomWords(1);
    for (const values of take(TYPES, 200).slice(-12)) {
      for (const [name, type] of Object.entries(TYPES)) {
        const seen = [valueText(type, values[name])];
        const { tries } = shrink(
          type,
          values[name],
          (value) => random.oneIn(8) && seen.push(valueText(type, value)),
        );
        expect([new Set(seen).size, tries < 5000]).toEqual([seen.length, true]);
      }
    }
  });
});

describe('text', () => {
  it.each([
    [uint(8), 7n, '7'],
    [sint(8), -128n, '-0x80 (-128)'],
    [uint(64), 1n << 63n, '0x8000000000000000'],
    [float32(), Math.fround(0.1), '0.1 (0x3dcccccd)'],
    [float16(), 2 ** -24, '6e-8 (0x0001)'],
    [float16(), -0, '-0 (0x8000)'],
    [float16(), NaN, 'nan'],
    [bytes(), packet([1, 254], [0], [7, 2]), '257 bytes [01×254 00 07 07]'],
  ])('shows a value: case %#', (type, value, text) => {
    expect(showValue(type, value)).toBe(text);
  });

  it('abridges long values', () => {
    expect(showValue(uint(4096), 2n ** 4096n / 7n).length).toBeLessThan(80);
    expect(
      showValue(
        bytes(),
        Uint8Array.from({ length: 999 }, (_, at) => at),
      ),
    ).toMatch(/^999 bytes \[00 01 .{30}\.\.\. .{30}e5 e6\]$/);
  });

  it.each([
    [sint(8), '-0x80', -128n],
    [float16(), '-0x1.8p+1', -3],
    [float16(), '-0x0p+0', -0],
    [float32(), '-inf', -Infinity],
    [float64(), '4.9e-324', 5e-324],
    // A double is exactly the tie that this is just above.
    [float16(), '2049.00000000000000000001', 2050],
    [float16(), '2049', 2048],
    [bytes(), '0x00ff 7E', Uint8Array.of(0, 255, 126)],
  ])('reads a value: case %#', (type, text, value) => {
    expect(parseValue(type, text)).toEqual(value);
  });

  it.each([
    [uint(8), '256', /outside this uint\(8\), which is from 0 to 0xff/],
    [float32(), '0x3f800000', /bits or its value/],
    [float16(), '1e5', /too large for float16/],
    [float16(), 'one', /not a decimal/],
    [bytes(), 'abc', /two hexadecimal digits a byte/],
    [bytes({ most: 1 }), '0102', /has 2 bytes, and the port takes 1 to 1/],
  ])('refuses what is no value: case %#', (type, text, message) => {
    expect(() => parseValue(type, text)).toThrow(message);
  });
});

describe('comparing', () => {
  it('allows any NaN, ulps and an error bound', () => {
    expect(isRight(float32(), NaN, NaN, 0n)).toBe(true);
    expect(isRight(float16({ ulps: 2 }), -(2 ** -24), 2 ** -24, 0n)).toBe(true);
    expect([1n, 2n].map((bound) => isRight(sint(8), -1n, 1n, bound))).toEqual([false, true]);
    expect(isRight(bytes(), packet([1, 3]), packet([1, 3]), 0n)).toBe(true);
  });

  it.each([
    [uint(8), 0x11n, 0x01n, 'bit 4 is wrong'],
    [sint(8), -1n, 0n, '8 bits are wrong, from bit 7 down to bit 0, so it is 1 too low'],
    [float32(), 1 + 2 ** -23, 1, 'it is 1 ulp too high'],
    [float16({ ulps: 1 }), 1 - 2 ** -10, 1, 'it is 2 ulps too low, where the limit is 1'],
    [float16(), 3, 1.5, 'it is 1024 ulps too high: only the exponent is wrong'],
    [float64({ ulps: 9 }), -0, 0, 'the sign of zero is wrong'],
    [float64(), -2, 2, 'the sign is wrong'],
    [float16({ ulps: 2 ** 20 }), NaN, 1, 'it is NaN, where a number is expected'],
    [bytes(), packet([1, 2], [9]), packet([1, 3]), 'byte 2 is 0x09, not 0x01'],
    [
      bytes(),
      packet([1, 2]),
      packet([1, 3]),
      'it has 2 bytes, not 3, and is right as far as the shorter goes',
    ],
  ])('names what is wrong: case %#', (type, got, expected, clause) => {
    expect(isRight(type, got, expected, 0n)).toBe(false);
    expect(difference(type, got, expected)).toBe(clause);
  });
});
