import fc from 'fast-check';
import { Float } from '../../../host/numbers/float.js';
import { ROUNDINGS } from '../../../protocol/instructions.js';
import { length, positive, signed } from './operands.js';

const MAX_BITS = 700;
const bitsOf = (value) => (value < 0n ? -value : value).toString(2).length;

export const scaled = (value, exponent) =>
  new Float({
    kind: 'finite',
    negative: value < 0n,
    mantissa: value < 0n ? -value : value,
    exponent,
  });

export const SPECIALS = [0, -0, Infinity, -Infinity, NaN, 1, -1, 1.5].map((value) =>
  Float.from(value),
);

const top = fc.oneof(
  fc.integer({ min: -3, max: 3 }),
  fc.integer({ min: -900, max: 900 }),
  fc.integer({ min: -1e8, max: 1e8 }),
);
export const finite = fc
  .tuple(signed(positive(MAX_BITS)), top)
  .map(([value, place]) => scaled(value, place - bitsOf(value)));
export const rounding = fc.constantFrom(...ROUNDINGS);
export const precision = fc.oneof(
  length(MAX_BITS),
  fc.constantFrom(1, 2, 31, 32, 33, 53, 63, 64, 65),
);

/** Operands whose true result is `wanted`, or as near to it as `hair` says. */
const OPERANDS_FOR = {
  add: (wanted, other, hair, far) => [scaled((wanted << far) + hair - other, 0), scaled(other, 0)],
  sub: (wanted, other, hair, far) => [scaled((wanted << far) + hair + other, 0), scaled(other, 0)],
  mul: (wanted, other, hair, far) =>
    hair === 0n
      ? [scaled(wanted, 3), scaled(1n, -9)]
      : [scaled((wanted << (far + BigInt(2 * bitsOf(other)))) / other + hair, 0), scaled(other, 0)],
  div: (wanted, other, hair, far) => [
    scaled(((wanted * other) << far) + hair, 0),
    scaled(other, 0),
  ],
  sqrt: (wanted, _, hair, far) => [scaled((wanted << far) ** 2n + hair, -6), scaled(1n, 0)],
};

/** Exact results and ties, and results within a hair of either; and ordinary cases. */
export function floatCases(op) {
  const hard = fc
    .tuple(
      positive(300),
      signed(positive(300)),
      fc.bigInt(-1n, 1n),
      fc.bigInt(2n, 400n),
      fc.boolean(),
      rounding,
    )
    .map(([value, other, hair, far, tie, mode]) => [
      ...OPERANDS_FOR[op](tie ? 2n * value + 1n : value, other, hair, far),
      { precision: bitsOf(value), rounding: mode },
    ]);
  return fc.oneof(hard, fc.tuple(finite, finite, fc.record({ precision, rounding })));
}
