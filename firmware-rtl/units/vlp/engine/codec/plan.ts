import { bitLength, magnitude } from '../../../../../protocol/bits.js';
import type { Digits } from '../../../../../protocol/digits.js';
import { invalidArgument, LonghandError } from '../../../../../protocol/errors.js';
import type { VlpOperation } from '../../../../../protocol/messages.js';
import type { UnitInfo } from '../../../../../protocol/unit-info.js';

/** What the driver needs to know of a VLP engine. */
export interface Engine {
  readonly digitBits: number;
  readonly lanes: number;
  readonly maxOperandBits: number;
}

/** One operation, ready for the engine: its digits, and how to read the ones that come back. */
export interface Plan<T> {
  readonly operation: VlpOperation;
  readonly precision: number;
  readonly x: Digits;
  readonly y: Digits;
  /** The result is one or more signed-digit numbers, of these lengths. */
  readonly resultLengths: readonly number[];
  finish(...numbers: bigint[]): T;
}

export type Planner<T> = (engine: Engine) => Plan<T>;

export const NO_DIGITS: Digits = new Float64Array(0);

export function engineOf({ operandBits, parameters }: UnitInfo): Engine {
  const { lanes = 1, vectorDigits = 0 } = parameters;
  return { digitBits: operandBits, lanes, maxOperandBits: operandBits * vectorDigits };
}

export interface Operand {
  readonly magnitude: bigint;
  readonly bits: number;
  readonly negative: boolean;
}

/** Checks an argument's type and length, and splits off its sign. */
export function operand(role: string, value: unknown, engine: Engine): Operand {
  if (typeof value !== 'bigint') {
    const kind = value === null ? 'null' : typeof value;
    throw invalidArgument(`the ${role} must be a bigint; got ${kind}`);
  }
  const absolute = magnitude(value);
  const bits = bitLength(absolute);
  if (bits > engine.maxOperandBits) {
    const message = `the ${role} has ${bits} bits; this device takes at most ${engine.maxOperandBits}`;
    throw new LonghandError('OPERAND_TOO_LONG', message);
  }
  return { magnitude: absolute, bits, negative: value < 0n };
}

export function divisorOperand(value: unknown, engine: Engine): Operand {
  const divisor = operand('divisor', value, engine);
  if (divisor.bits === 0) throw new LonghandError('DIVISION_BY_ZERO', 'division by zero');
  return divisor;
}

export function radicandOperand(value: unknown, engine: Engine): Operand {
  if (typeof value === 'bigint' && value < 0n) {
    throw new LonghandError('NEGATIVE_ROOT', 'square root of a negative number');
  }
  return operand('radicand', value, engine);
}

export function digitsFor(bits: number, { digitBits }: Engine): number {
  return Math.max(1, Math.ceil(bits / digitBits));
}

export function withSign(absolute: bigint, negative: boolean): bigint {
  return negative ? -absolute : absolute;
}

/** Twice what the schedule allows a job of this many digits, so a sound engine never comes near it. */
export function cycleBound(digits: number, { digitBits, lanes }: Engine): number {
  const longest = digits + 4;
  return 2 * (8 * digitBits + longest * (18 + (2 * longest) / lanes));
}

/** The `cycleBound` of a plan's job. */
export function planCycleBound({ x, y, precision }: Plan<unknown>, engine: Engine): number {
  return cycleBound(Math.max(x.length, y.length, precision), engine);
}
