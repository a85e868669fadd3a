import { expect, it } from 'vitest';
import { plainLayout } from '../../../firmware-rtl/units/lib/codec.js';
import { generateArguments } from '../../harness/generate-cases.js';

const unit = { operandBits: 8 };

function generated(ranges, count) {
  const source = generateArguments({ args: ranges }, unit, 'seed');
  return Array.from({ length: count }, () => source.next().value);
}

it.each([
  [{ bits: 1 }, [-1, 0]],
  [{ bits: 3 }, [-4, -3, -2, -1, 0, 1, 2, 3]],
  [{ bits: 3, least: 3n }, [-4, -3, 3]],
  [{ bits: 8, most: 1n }, [-1, 0, 1]],
])("generates all of a two's complement range and no more (%#)", (range, values) => {
  const seen = new Set(generated([{ ...range, twosComplement: true }], 300).map(Number));
  expect([...seen].sort((a, b) => a - b)).toEqual(values);
});

it('tries the least word with itself and with -1 at once', () => {
  const word = { bits: 32, twosComplement: true };
  const least = -(2n ** 31n);
  expect(generated([word, word], 3)).toEqual(
    expect.arrayContaining([
      [least, least],
      [least, -1n],
    ]),
  );
});

it("lays out a two's complement word whole, with its sign extended", () => {
  const word = { bits: 12, twosComplement: true };
  const digits = (args, ranges) =>
    Object.values(plainLayout(args, unit, ranges)).map((x) => [...x]);
  expect(digits([-2048n, 5n], [word, word])).toEqual([
    [0xf8, 0x00],
    [0x00, 0x05],
  ]);
  expect(digits([-1n, 0x10000n], [word, { bits: 24 }])).toEqual([
    [0xff, 0xff, 0xff],
    [0x01, 0x00, 0x00],
  ]);
});
