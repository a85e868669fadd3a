import { VlpOperation } from '../../../../../protocol/messages.js';
import { toDigits } from '../../../../../protocol/packing.js';
import {
  digitsFor,
  divisorOperand,
  NO_DIGITS,
  operand,
  radicandOperand,
  withSign,
  type Engine,
  type Plan,
} from './plan.js';
import type { QuotientAndRemainder } from './quotient.js';

export function planProduct(a: unknown, b: unknown, engine: Engine): Plan<bigint> {
  const first = operand('first factor', a, engine);
  const second = operand('second factor', b, engine);
  const x = toDigits(first.magnitude, engine.digitBits, digitsFor(first.bits, engine));
  const y = toDigits(second.magnitude, engine.digitBits, digitsFor(second.bits, engine));
  const precision = x.length + y.length;
  return {
    operation: VlpOperation.VLP_MULTIPLY,
    precision,
    x,
    y,
    resultLengths: [precision + 1],
    finish: (product) => withSign(product, first.negative !== second.negative),
  };
}

export function planDivision(a: unknown, b: unknown, engine: Engine): Plan<QuotientAndRemainder> {
  const { digitBits } = engine;
  const dividend = operand('dividend', a, engine);
  const divisor = divisorOperand(b, engine);
  // Both operands shift left until the divisor is normalised; the dividend gets two leading zeros.
  const divisorDigits = digitsFor(divisor.bits, engine);
  const shift = divisorDigits * digitBits - divisor.bits;
  const dividendDigits = Math.max(digitsFor(dividend.bits + shift + 2, engine), divisorDigits + 1);
  const precision = dividendDigits - divisorDigits;
  return {
    operation: VlpOperation.VLP_DIVIDE_EXACT,
    precision,
    x: toDigits(dividend.magnitude << BigInt(shift), digitBits, dividendDigits),
    y: toDigits(divisor.magnitude << BigInt(shift), digitBits, divisorDigits),
    resultLengths: [precision, divisorDigits + 1],
    finish: (nearest, shiftedRemainder) => {
      // The engine's quotient may be rounded up, which leaves the remainder below zero.
      const remainder = shiftedRemainder >> BigInt(shift);
      const over = remainder < 0n;
      return {
        quotient: withSign(over ? nearest - 1n : nearest, dividend.negative !== divisor.negative),
        remainder: withSign(over ? remainder + divisor.magnitude : remainder, dividend.negative),
      };
    },
  };
}

export function planRoot(a: unknown, engine: Engine): Plan<bigint> {
  const { digitBits } = engine;
  const radicand = radicandOperand(a, engine);
  // An even shift brings the radicand into [1/16, 1/4), and moves the root up by half as much.
  const rootBits = Math.ceil(radicand.bits / 2);
  const precision = Math.max(2, digitsFor(rootBits + 1, engine));
  const rootShift = BigInt(precision * digitBits - 1 - rootBits);
  // Zero cannot be normalised. A bit below the units' position can, and changes no integer root.
  const normalised =
    radicand.bits === 0 ? 1n << (2n * rootShift - 1n) : radicand.magnitude << (2n * rootShift);
  return {
    operation: VlpOperation.VLP_ROOT_EXACT,
    precision,
    x: toDigits(normalised, digitBits, 2 * precision),
    y: NO_DIGITS,
    resultLengths: [precision, 1],
    finish: (nearest, remainderSign) => (remainderSign < 0n ? nearest - 1n : nearest) >> rootShift,
  };
}
