import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bitLength } from './bits.js';
import { formatInteger, parseInteger } from './integer-text.js';
import { OnTheFlyConverter } from './on-the-fly.js';
import { fromDigits, toDigits } from './packing.js';

it('counts bits on both sides of every power of two', () => {
  for (const bits of [...Array(1100).keys(), 4095, 4096, 262_144, 10_000_000]) {
    expect([bitLength((1n << BigInt(bits)) - 1n), bitLength(1n << BigInt(bits))]).toEqual([
      bits,
      bits + 1,
    ]);
  }
});

it('cuts a number into digits and joins them again', () => {
  expect([...toDigits(0o1234n, 6, 3)]).toEqual([0, 0o12, 0o34]);
  fc.assert(
    fc.property(fc.bigInt(0n, 1n << 300n), fc.integer({ min: 2, max: 34 }), (value, bits) => {
      expect(fromDigits(toDigits(value, bits, Math.ceil(301 / bits)), bits)).toBe(value);
    }),
  );
});

it('knows the value of signed digits after each one arrives', () => {
  const digit = fc.oneof(fc.constantFrom(0, 0, 1, -1, 63, -63), fc.integer({ min: -63, max: 63 }));
  fc.assert(
    fc.property(fc.array(digit, { maxLength: 30 }), (digits) => {
      const converter = new OnTheFlyConverter(6, digits.length);
      let expected = 0n;
      for (const each of digits) {
        converter.push(Float64Array.of(each & 127));
        expected = expected * 64n + BigInt(each);
        expect(converter.value()).toBe(expected);
      }
    }),
    { numRuns: 500 },
  );
});

it('refuses a digit of minus the radix', () => {
  expect(() => new OnTheFlyConverter(6, 1).push(Float64Array.of(64))).toThrow(/digit set/);
});

it('reads and writes integers', () => {
  expect(['-0x64', '+12', ' 007 ', '0XfF', '-0'].map(parseInteger)).toEqual([
    -100n,
    12n,
    7n,
    255n,
    0n,
  ]);
  expect([-100n, 0n].map(formatInteger)).toEqual(['-0x64', '0x0']);
  for (const text of ['', '0x', '1 2', '--1', '0b1', '12n'])
    expect(() => parseInteger(text)).toThrow(/integer/);
});
