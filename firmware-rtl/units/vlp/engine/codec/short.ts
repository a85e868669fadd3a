import type { Digits } from '../../../../../protocol/digits.js';
import { invalidArgument } from '../../../../../protocol/errors.js';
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
  type Operand,
  type Plan,
} from './plan.js';

// A short result is the leading `bits` bits of the true one, counted from the highest position that
// operands of those lengths can reach, and may be off by one.

/** Up to three leading bits of a result are zero, and its last digit is off by less than 8. */
export const GUARD_BITS = 6;

export function planShortProduct(
  a: unknown,
  b: unknown,
  bits: number,
  engine: Engine,
): Plan<bigint> {
  const first = operand('first factor', a, engine);
  const second = operand('second factor', b, engine);
  const wanted = precisionFor(bits, engine);
  const x = leadingDigits(first, 0, wanted, engine);
  const y = leadingDigits(second, 0, wanted, engine);
  const precision = Math.min(wanted, x.length + y.length);
  return {
    operation: VlpOperation.VLP_MULTIPLY,
    precision,
    x,
    y,
    resultLengths: [precision + 1],
    finish: (magnitude) =>
      withSign(
        magnitude << BigInt(bits - precision * engine.digitBits),
        first.negative !== second.negative,
      ),
  };
}

export function planShortQuotient(
  a: unknown,
  b: unknown,
  bits: number,
  engine: Engine,
): Plan<bigint> {
  const dividend = operand('dividend', a, engine);
  const divisor = divisorOperand(b, engine);
  const precision = precisionFor(bits, engine);
  return {
    operation: VlpOperation.VLP_DIVIDE_SHORT,
    precision,
    x: leadingDigits(dividend, 2, precision + 1, engine),
    y: leadingDigits(divisor, 0, precision + 1, engine),
    resultLengths: [precision],
    finish: (magnitude) =>
      withSign(
        magnitude << BigInt(bits + 1 - precision * engine.digitBits),
        dividend.negative !== divisor.negative,
      ),
  };
}

export function planShortRoot(a: unknown, bits: number, engine: Engine): Plan<bigint> {
  const radicand = radicandOperand(a, engine);
  if (radicand.bits === 0) throw invalidArgument('a short root needs a radicand above zero');
  const precision = Math.max(2, precisionFor(bits, engine));
  const zeros = 2 + (radicand.bits % 2);
  return {
    operation: VlpOperation.VLP_ROOT_SHORT,
    precision,
    x: leadingDigits(radicand, zeros, precision + 1, engine),
    y: NO_DIGITS,
    resultLengths: [precision],
    finish: (root) => root << BigInt(bits + 1 - precision * engine.digitBits),
  };
}

function precisionFor(bits: number, engine: Engine): number {
  const max = engine.maxOperandBits - GUARD_BITS;
  if (!Number.isInteger(bits) || bits < 1 || bits > max) {
    throw invalidArgument(`a short result has from 1 to ${max} bits; got ${bits}`);
  }
  return digitsFor(bits + GUARD_BITS, engine);
}

/** The operand as a fraction that starts with `zeros` zero bits, cut to at most `max` digits. */
function leadingDigits(
  { magnitude, bits }: Operand,
  zeros: number,
  max: number,
  engine: Engine,
): Digits {
  const count = Math.min(max, digitsFor(bits + zeros, engine));
  return toDigits(
    magnitude << BigInt(count * engine.digitBits - zeros - bits),
    engine.digitBits,
    count,
  );
}
