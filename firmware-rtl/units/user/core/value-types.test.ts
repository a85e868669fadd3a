import { describe, expect, it } from 'vitest';
import { asValue, fromBits, toBits } from './value-bits.js';
import {
  bytes,
  float16,
  float32,
  float64,
  isValueType,
  sint,
  typeName,
  uint,
} from './value-types.js';

describe('the types', () => {
  it('have their ranges and names, and survive being copied', () => {
    expect(sint(8)).toMatchObject({ least: -128n, most: 127n });
    expect(sint(8, { least: -3, most: -1n })).toMatchObject({ least: -3n, most: -1n });
    expect(uint(65_536).most).toBe(2n ** 65_536n - 1n);
    const types = [uint(8), sint(1), float16({ ulps: 2 }), float64(), bytes({ most: 9 })];
    expect(types.map(typeName)).toEqual([
      'uint(8)',
      'sint(1)',
      'float16()',
      'float64()',
      'bytes()',
    ]);
    expect(structuredClone(types).every(isValueType)).toBe(true);
    expect(
      [uint, 8, null, { bits: 8 }, { kind: 'float', bits: 8, ulps: 0 }].some(isValueType),
    ).toBe(false);
  });

  it.each([
    [() => uint(0), /bits of uint\(\) must be a whole number from 1 to 65536; got 0/],
    [() => sint(65_537), /bits of sint/],
    [() => uint(8, { most: 256 }), /most of uint\(8\) must be from 0 to 2\^8 - 1; got 256/],
    [() => sint(8, { least: -129n }), /least of sint\(8\) must be from -2\^7/],
    [() => uint(64, { most: 2 ** 60 }), /must be a bigint/],
    [() => uint(8, { least: 5, most: 4 }), /no less than its least, 5; got 4/],
    [() => uint(8, { max: 4 }), /max/],
    [() => float32({ ulps: 0.5 }), /ulps of float32/],
    [() => float32({ ulp: 1 }), /ulp\b/],
    [() => bytes({ most: 32_769 }), /most of bytes\(\) .* to 32768/],
    [() => bytes({ least: 0 }), /least of bytes/],
    [() => bytes(16), /must be an object/],
  ])('refuse %s', (make, message) => {
    expect(make).toThrow(
      expect.objectContaining({ code: 'INVALID_CONFIG', message: expect.stringMatching(message) }),
    );
  });
});

describe('bits', () => {
  it.each([
    [sint(8), -2n, 0xfen],
    [uint(8), 254n, 0xfen],
    [float16(), -2, 0xc000n],
    [float16(), 65_504, 0x7bffn],
    [float16(), 2 ** -24, 1n],
    [float16(), -0, 0x8000n],
    [float16(), NaN, 0x7e00n],
    [float32(), 1.5, 0x3fc0_0000n],
    [float32(), -NaN, 0x7fc0_0000n],
    [float64(), -Infinity, 0xfffn << 52n],
    [float64(), NaN, 0x7ff8n << 48n],
  ])('stand for a value: case %#', (type, value, bits) => {
    expect([toBits(type, value), fromBits(type, bits)]).toEqual([bits, value]);
  });

  it('round to binary16 at each midpoint, and to each side of it', () => {
    const type = float16();
    const wrong = [];
    for (let bits = 0n; bits < 0x7c00n; bits++) {
      const [below, above] = [fromBits(type, bits), fromBits(type, bits + 1n)];
      const tie = (below + Math.min(above, 65_536)) / 2;
      const got = [tie * (1 - 2 ** -52), tie, tie * (1 + 2 ** -52)].map((x) => asValue(type, -x));
      const expected = [below, bits % 2n === 0n ? below : above, above];
      const isRight = got.every((value, index) => Object.is(value, -expected[index]));
      if (!isRight || toBits(type, below) !== bits) wrong.push(bits);
    }
    expect(wrong).toEqual([]);
  });
});

it.each([
  [uint(8), 255, 255n],
  [uint(1), true, 1n],
  [uint(8), 256n, undefined],
  [uint(8, { least: 1 }), 0n, undefined],
  [uint(64), 2 ** 53, undefined],
  [uint(8), 1.5, undefined],
  [uint(8), '1', undefined],
  [float32(), 0.1, Math.fround(0.1)],
  // By way of a double, this would be a tie, and would round down.
  [float32(), 2n ** 60n + 2n ** 36n + 1n, 2 ** 60 + 2 ** 37],
  [float32(), undefined, undefined],
  [bytes(), Buffer.from([1, 2]), Uint8Array.of(1, 2)],
  [bytes(), [1, 255], Uint8Array.of(1, 255)],
  [bytes(), [256], undefined],
  [bytes(), [], undefined],
  [bytes({ most: 1 }), [1, 2], undefined],
])('asValue takes what is a value of the type, and nothing else: case %#', (type, given, value) => {
  expect(asValue(type, given)).toStrictEqual(value);
});
