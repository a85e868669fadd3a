import { expect, it } from 'vitest';
import { compare } from '../../../firmware-rtl/units/lib/verdict.js';
import { judge } from '../../harness/verdict.js';

const SIGNED = { resultBits: 5, signed: true };
const faultOf = (digits, expected, bound = 0n, format = SIGNED, layout = {}) =>
  judge(
    Float64Array.from(digits, (digit) => digit & 31),
    format,
    { x: [], ...layout },
    [expected],
    bound,
  ).fault;

it('accepts any signed digits that encode the right value', () => {
  expect([
    faultOf([1, 15, 15], 0x1ffn),
    faultOf([2, 0, -1], 0x1ffn),
    faultOf([2, -1, 15], 0x1ffn),
  ]).toEqual([undefined, undefined, undefined]);
});

it('blames the first digit that no later one could make up for, not the first that differs', () => {
  expect(faultOf([2, 1, -15], 0x1ffn)).toContain('digit 2 of 3 is 0x1, and only -0x1 to 0x0 can');
  expect(faultOf([3, -15, -15], 0x1ffn)).toContain('digit 1 of 3 is 0x3, and only 0x1 to 0x2 can');
  expect(faultOf([-2, 0, 2], -0x1ffn)).toContain('digit 3 of 3 is 0x2, and only 0x1 can');
});

it('widens the way by the error bound', () => {
  expect(faultOf([2, 0, 1], 0x1ffn, 2n)).toBeUndefined();
  expect(faultOf([2, 0, 2], 0x1ffn, 2n)).toContain('digit 3 of 3 is 0x2, and only -0x3 to 0x1 can');
});

it('takes unsigned digits as they are', () => {
  expect(faultOf([1, 3, 0], 0b00001_00010_11111n, 0n, { resultBits: 5, signed: false })).toContain(
    'digit 2 of 3 is 0x3, and only 0x2 can',
  );
});

it('says so when the digits are too few, too many or outside the set', () => {
  expect(faultOf([1], 0x1ffn)).toContain('no 1 result digits can encode');
  expect(faultOf([1, 2], 0x12n, 0n, SIGNED, { resultLengths: [3] })).toContain(
    '2 result digits, not 3',
  );
  expect(faultOf([1, -16], 0n)).toContain('digit 2 is minus the radix');
});

it('holds each result to its own bound, if it has one', () => {
  const verdictOf = (...results) => compare(results, [100n, 0n, 7n], 5n, [50n, 5n, 0n]);
  expect(verdictOf(150n, -5n, 7n)).toMatchObject({ error: 5n, fault: undefined });
  for (const results of [
    [151n, 0n, 7n],
    [100n, 6n, 7n],
    [100n, 0n, 8n],
  ])
    expect(verdictOf(...results)).toMatchObject({
      error: 6n,
      fault: expect.stringContaining('give or take 50, 5, 0'),
    });
  expect(verdictOf(100n, 0n).fault).toContain('but the reference gives');
});
