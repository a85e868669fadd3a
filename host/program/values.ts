import { Float, type FloatLike } from '../numbers/float.js';
import { checkRounding, type RoundingOptions } from '../numbers/rounding.js';
import { checkOptions } from '../options.js';
import { misuse, type Draft } from './draft.js';
import { emitModpow } from './modpow.js';
import type { Arithmetic, Slot, ValueType } from './steps.js';

/** An integer of at most this many bits, of either sign. */
export function int(bits: number): ValueType<'int'> {
  return { type: 'int', bits: checkRounding({ precision: bits }).precision };
}

/** A float of this precision, in bits. */
export function float(precision: number): ValueType<'float'> {
  return { type: 'float', bits: checkRounding({ precision }).precision };
}

/** A comparison, for `exitIf` and `when`. It is made where it is used. */
export interface Condition {
  /** @internal */
  readonly a: Slot;
  /** @internal */
  readonly b: Slot;
  /** @internal */
  readonly orders: readonly number[];
  readonly not: () => Condition;
}

export type IntOperand = IntValue | bigint | number;
export type FloatOperand = FloatValue | IntValue | FloatLike;

function condition(a: Slot, b: Slot, orders: readonly number[]): Condition {
  return {
    a,
    b,
    orders,
    not: () =>
      condition(
        a,
        b,
        [-1, 0, 1, NaN].filter((order) => !orders.includes(order)),
      ),
  };
}

function checkShift(count: number): number {
  if (!Number.isInteger(count) || Math.abs(count) >= 2 ** 31)
    throw misuse(`a shift is a whole number within ±2^31; got ${count}`);
  return count;
}

/** A value inside a program. Its methods write steps; nothing is calculated until the program runs. */
export abstract class Value<Operand> {
  /** @internal */
  constructor(
    /** @internal */
    readonly draft: Draft,
    /** @internal */
    readonly slot: Slot,
  ) {}

  /** @internal */
  abstract slotOf(operand: Operand): Slot;

  lt(other: Operand): Condition {
    return condition(this.slot, this.slotOf(other), [-1]);
  }

  le(other: Operand): Condition {
    return condition(this.slot, this.slotOf(other), [-1, 0]);
  }

  eq(other: Operand): Condition {
    return condition(this.slot, this.slotOf(other), [0]);
  }

  ge(other: Operand): Condition {
    return condition(this.slot, this.slotOf(other), [0, 1]);
  }

  gt(other: Operand): Condition {
    return condition(this.slot, this.slotOf(other), [1]);
  }

  /** @internal */
  assign(operand: Operand): void {
    const a = this.slotOf(operand);
    if (a !== this.slot) this.draft.emit({ op: 'copy', target: this.slot, a });
  }
}

/** Exact, with BigInt's rules. Each result has room for whatever its operands could give. */
export class IntValue extends Value<IntOperand> {
  add(other: IntOperand): IntValue {
    return this.#with('add', other, (bits) => Math.max(this.slot.bits, bits) + 1);
  }

  sub(other: IntOperand): IntValue {
    return this.#with('subtract', other, (bits) => Math.max(this.slot.bits, bits) + 1);
  }

  mul(other: IntOperand): IntValue {
    return this.#with('multiply', other, (bits) => this.slot.bits + bits);
  }

  div(other: IntOperand): IntValue {
    return this.#with('quotient', other, () => this.slot.bits);
  }

  rem(other: IntOperand): IntValue {
    return this.#with('remainder', other, (bits) => bits);
  }

  isqrt(): IntValue {
    return this.#make(Math.ceil(this.slot.bits / 2), { op: 'integerRoot' });
  }

  neg(): IntValue {
    return this.#make(this.slot.bits, { op: 'copy', negate: true });
  }

  abs(): IntValue {
    return this.#make(this.slot.bits, { op: 'copy', absolute: true });
  }

  /** As `<<`, or for a negative count as `>>`. */
  shift(count: number): IntValue {
    const a = this.draft.calculate(float(this.slot.bits), {
      op: 'scale',
      a: this.slot,
      shift: checkShift(count),
    });
    return this.#make(Math.max(1, this.slot.bits + count + 1), {
      op: 'integral',
      a,
      rounding: 'down',
    });
  }

  /** In [0, modulus), for a positive modulus. The exponent shapes the program, so it is a constant. */
  modpow(exponent: bigint, modulus: IntOperand): IntValue {
    return new IntValue(
      this.draft,
      emitModpow(this.draft, this.slot, exponent, this.slotOf(modulus)),
    );
  }

  /** Exact by default. */
  toFloat(options: RoundingOptions = {}): FloatValue {
    return new FloatValue(this.draft, this.slot).round(options);
  }

  /** @internal */
  slotOf(operand: IntOperand): Slot {
    if (operand instanceof IntValue) return operand.slot;
    if (typeof operand !== 'bigint' && !Number.isSafeInteger(operand))
      throw misuse('an integer operation takes an integer value, a bigint or a whole number');
    return this.draft.constant(Float.from(BigInt(operand)), 'int');
  }

  #with(op: Arithmetic['op'], other: IntOperand, bitsWith: (bits: number) => number): IntValue {
    const b = this.slotOf(other);
    return this.#make(bitsWith(b.bits), { op, b });
  }

  #make(bits: number, step: Partial<Arithmetic> & Pick<Arithmetic, 'op'>): IntValue {
    return new IntValue(
      this.draft,
      this.draft.calculate({ type: 'int', bits }, { a: this.slot, ...step }),
    );
  }
}

/** Correctly rounded: by default to nearest, at the larger of the operands' precisions. */
export class FloatValue extends Value<FloatOperand> {
  add(other: FloatOperand, options?: RoundingOptions): FloatValue {
    return this.#with('add', other, options);
  }

  sub(other: FloatOperand, options?: RoundingOptions): FloatValue {
    return this.#with('subtract', other, options);
  }

  mul(other: FloatOperand, options?: RoundingOptions): FloatValue {
    return this.#with('multiply', other, options);
  }

  div(other: FloatOperand, options?: RoundingOptions): FloatValue {
    return this.#with('divide', other, options);
  }

  sqrt(options?: RoundingOptions): FloatValue {
    return this.#make({ op: 'root' }, options);
  }

  round(options: RoundingOptions): FloatValue {
    return this.#make({ op: 'copy' }, options);
  }

  neg(): FloatValue {
    return this.#make({ op: 'copy', negate: true });
  }

  abs(): FloatValue {
    return this.#make({ op: 'copy', absolute: true });
  }

  /** The conjugate, in a complex network. Anywhere else it is the value itself. */
  conj(): FloatValue {
    return this.#make({ op: 'copy', conjugate: true });
  }

  /** Times 2^count, exactly. */
  shift(count: number): FloatValue {
    return this.#make({ op: 'scale', shift: checkShift(count) });
  }

  /** Rounded towards zero, into an integer of at most this many bits. */
  trunc(bits: number): IntValue {
    return new IntValue(
      this.draft,
      this.draft.calculate(int(bits), { op: 'integral', a: this.slot, rounding: 'zero' }),
    );
  }

  /** Rounded down, into an integer of at most this many bits. */
  floor(bits: number): IntValue {
    return new IntValue(
      this.draft,
      this.draft.calculate(int(bits), { op: 'integral', a: this.slot, rounding: 'down' }),
    );
  }

  /** @internal */
  slotOf(operand: FloatOperand, precision = this.slot.bits): Slot {
    if (operand instanceof Value) return operand.slot;
    return this.draft.constant(floatOperand(operand, precision), 'float');
  }

  #with(op: Arithmetic['op'], other: FloatOperand, options: RoundingOptions = {}): FloatValue {
    checkOptions(options);
    const precision =
      options.precision ??
      Math.max(this.slot.bits, other instanceof FloatValue ? other.slot.bits : 0);
    return this.#make({ op, b: this.slotOf(other, precision) }, { ...options, precision });
  }

  #make(step: Omit<Arithmetic, 'target' | 'a'>, options: RoundingOptions = {}): FloatValue {
    checkOptions(options);
    const { precision, rounding } = checkRounding({
      ...options,
      precision: options.precision ?? this.slot.bits,
    });
    return new FloatValue(
      this.draft,
      this.draft.calculate(float(precision), { ...step, a: this.slot, rounding }),
    );
  }
}

/** An operand keeps all its bits. Only decimal text cannot, and is rounded to the operation's precision. */
export function floatOperand(operand: FloatLike, precision: number): Float {
  return Float.from(
    operand,
    typeof operand === 'string' && !/0x/i.test(operand) ? { precision } : {},
  );
}

export class IntVariable extends IntValue {
  /** The program fails with `OVERFLOW` if the value outgrows the variable's 32-bit words. */
  set(value: IntOperand): void {
    this.assign(value);
  }
}

export class FloatVariable extends FloatValue {
  /** Rounds to nearest, at the variable's precision. */
  set(value: FloatOperand): void {
    this.assign(value);
  }
}
