import { invalidArgument } from '../../protocol/errors.js';
import { warnOnce } from '../../protocol/warnings.js';
import { comparable, floatOperand, hasBinaryForm, isDecimalText } from '../numbers/comparable.js';
import { Float, type FloatLike } from '../numbers/float.js';
import { checkRounding, type RoundingOptions } from '../numbers/rounding.js';
import { checkOptions } from '../options.js';
import { Condition } from './condition.js';
import type { IrBuilder } from './ir-builder.js';
import { emitModpow } from './modpow.js';
import {
  inferred,
  type Arithmetic,
  type BitsOf,
  type VirtualRegister,
  type RegisterType,
  type ValueType,
} from './steps.js';

/** The type of a program's integer of either sign, whose magnitude has at most `bits` bits. */
export function int(bits: number): ValueType<'int'> {
  return { type: 'int', bits: checkRounding({ precision: bits }).precision };
}

/** The type of a program's float, with a precision in bits. */
export function float(precision: number): ValueType<'float'> {
  return { type: 'float', bits: checkRounding({ precision }).precision };
}

/** Returns a valid type, or throws. `role` names it in the message, as in "a variable". */
export function checkType(role: string, given: unknown): ValueType {
  const { type, bits = NaN } = (given ?? {}) as Partial<ValueType>;
  if ((type === 'int' || type === 'float') && Number.isInteger(bits) && bits > 0)
    return { type, bits };
  throw invalidArgument(`${role} needs a type, such as int(64) or float(200)`);
}

/** An integer of the program, or a constant: a bigint or a safe whole number. */
export type IntOperand = IntValue | bigint | number;
/** A value of the program, or a constant: whatever `Float.from` takes. */
export type FloatOperand = FloatValue | IntValue | FloatLike;

function checkShift(count: number): number {
  if (!Number.isInteger(count) || Math.abs(count) >= 2 ** 31)
    throw invalidArgument(`a shift is a whole number within ±2^31; got ${count}`);
  return count;
}

/** A value inside a program. Its methods write steps; nothing is calculated until the program runs. */
export abstract class Value<Operand> {
  /** @internal */
  constructor(
    /** @internal */
    readonly ir: IrBuilder,
    /** @internal */
    readonly vreg: VirtualRegister,
  ) {}

  /** @internal */
  abstract vregOf(operand: Operand): VirtualRegister;

  /** @internal A virtual register that compares with this value as the operand does. */
  abstract comparandOf(operand: Operand): VirtualRegister;

  /** The condition this < other, for `when` or `exitIf`. It is false if either is NaN. */
  lt(other: Operand): Condition {
    return this.#compare(other, [-1]);
  }

  /** The condition this <= other, for `when` or `exitIf`. It is false if either is NaN. */
  le(other: Operand): Condition {
    return this.#compare(other, [-1, 0]);
  }

  /** The condition this = other, for `when` or `exitIf`. It is false if either is NaN. */
  eq(other: Operand): Condition {
    return this.#compare(other, [0]);
  }

  /** The condition this >= other, for `when` or `exitIf`. It is false if either is NaN. */
  ge(other: Operand): Condition {
    return this.#compare(other, [0, 1]);
  }

  /** The condition this > other, for `when` or `exitIf`. It is false if either is NaN. */
  gt(other: Operand): Condition {
    return this.#compare(other, [1]);
  }

  /** @internal */
  [Symbol.toPrimitive](hint: string): string {
    if (hint !== 'string') {
      throw invalidArgument(
        'JavaScript cannot compare, or calculate with, values that exist only on the device; use the methods add, sub, mul, div, lt, le, eq, ge and gt',
      );
    }
    warnOnce(
      "a program's value has no digits to print while the body is written; return it, or push it to a list",
    );
    return `[${this.vreg.type}(${this.vreg.bits}) of a program]`;
  }

  #compare(other: Operand, orders: readonly number[]): Condition {
    return Condition.comparing(this.ir, this.vreg, this.comparandOf(other), orders);
  }

  /** @internal */
  assign(operand: Operand): void {
    const a = this.vregOf(operand);
    if (a !== this.vreg) this.ir.emit({ op: 'copy', target: this.vreg, a });
  }
}

/** An integer in a program, with BigInt's rules. Each result has room for any operands. */
export class IntValue extends Value<IntOperand> {
  /** The exact sum. */
  add(other: IntOperand): IntValue {
    return this.#with('add', other, (a, b) => Math.max(a, b) + 1);
  }

  /** The exact difference, this - other. */
  sub(other: IntOperand): IntValue {
    return this.#with('subtract', other, (a, b) => Math.max(a, b) + 1);
  }

  /** The exact product. */
  mul(other: IntOperand): IntValue {
    return this.#with('multiply', other, (a, b) => a + b);
  }

  /** The quotient, truncated as by BigInt's `/`. A run can fail with `DIVISION_BY_ZERO`. */
  div(other: IntOperand): IntValue {
    return this.#with('quotient', other, (a) => a);
  }

  /** The remainder, signed as by BigInt's `%`. A run can fail with `DIVISION_BY_ZERO`. */
  rem(other: IntOperand): IntValue {
    return this.#with('remainder', other, (_, b) => b);
  }

  /** The square root, rounded down. A run can fail with `NEGATIVE_ROOT`. */
  isqrt(): IntValue {
    return this.#make({ op: 'integerRoot' }, (a) => Math.ceil(a / 2));
  }

  /** The integer with its sign changed. */
  neg(): IntValue {
    return this.#make({ op: 'copy', negate: true }, (a) => a);
  }

  /** The integer's magnitude. */
  abs(): IntValue {
    return this.#make({ op: 'copy', absolute: true }, (a) => a);
  }

  /** this * 2^count, rounded down, as by BigInt's `<<`. The count is a constant of either sign. */
  shift(count: number): IntValue {
    const scaled = new FloatValue(this.ir, this.vreg).shift(count);
    return this.#make({ op: 'integral', a: scaled.vreg, rounding: 'down' }, (a) =>
      Math.max(1, a + count + 1),
    );
  }

  /**
   * this^exponent mod a positive modulus, in [0, modulus). The exponent is a constant that is not
   * negative. It shapes the program, so keep it from secrets.
   */
  modpow(exponent: bigint, modulus: IntOperand): IntValue {
    return new IntValue(this.ir, emitModpow(this.ir, this.vreg, exponent, this.vregOf(modulus)));
  }

  /** The integer as a float. By default it is exact, at the most bits that the integer can have. */
  toFloat(options: RoundingOptions = {}): FloatValue {
    return new FloatValue(this.ir, this.vreg).round(options);
  }

  /** @internal */
  vregOf(operand: IntOperand): VirtualRegister {
    if (operand instanceof IntValue) return operand.vreg;
    if (typeof operand !== 'bigint' && !Number.isSafeInteger(operand))
      throw invalidArgument(
        'an integer operation takes an integer value, a bigint or a whole number',
      );
    return this.ir.constant(Float.from(BigInt(operand)), 'int');
  }

  /** @internal */
  comparandOf(operand: IntOperand): VirtualRegister {
    return this.vregOf(operand);
  }

  #with(op: Arithmetic['op'], other: IntOperand, bits: (a: number, b: number) => number): IntValue {
    const b = this.vregOf(other);
    return this.#make({ op, b }, (a, bitsOf) => bits(a, bitsOf(b)));
  }

  #make(
    step: Partial<Arithmetic> & Pick<Arithmetic, 'op'>,
    bits: (a: number, bitsOf: BitsOf) => number,
  ): IntValue {
    const type = inferred('int', (bitsOf) => bits(bitsOf(this.vreg), bitsOf));
    return new IntValue(this.ir, this.ir.calculate(type, { a: this.vreg, ...step }));
  }
}

/** A float in a program, with signed zeros, infinities and NaN. Operations round correctly. */
export class FloatValue extends Value<FloatOperand> {
  /** The sum, correctly rounded: by default to nearest, at the larger operand precision. */
  add(other: FloatOperand, options?: RoundingOptions): FloatValue {
    return this.#with('add', other, options);
  }

  /** this - other, correctly rounded: by default to nearest, at the larger operand precision. */
  sub(other: FloatOperand, options?: RoundingOptions): FloatValue {
    return this.#with('subtract', other, options);
  }

  /** The product, correctly rounded: by default to nearest, at the larger operand precision. */
  mul(other: FloatOperand, options?: RoundingOptions): FloatValue {
    return this.#with('multiply', other, options);
  }

  /**
   * this / other, correctly rounded: by default to nearest, at the larger operand precision. A zero
   * divisor gives an infinity or NaN.
   */
  div(other: FloatOperand, options?: RoundingOptions): FloatValue {
    return this.#with('divide', other, options);
  }

  /**
   * The square root, correctly rounded: by default to nearest, at this value's precision. A
   * negative value gives NaN.
   */
  sqrt(options?: RoundingOptions): FloatValue {
    return this.#make({ op: 'root' }, options);
  }

  /** The value, correctly rounded to `precision` bits; by default to nearest. */
  round(options: RoundingOptions): FloatValue {
    return this.#make({ op: 'copy' }, options);
  }

  /** The value with its sign changed, exactly. */
  neg(): FloatValue {
    return this.#make({ op: 'copy', negate: true });
  }

  /** The value's magnitude, exactly. */
  abs(): FloatValue {
    return this.#make({ op: 'copy', absolute: true });
  }

  /** The conjugate, in a complex network. Anywhere else it is the value itself. */
  conj(): FloatValue {
    return this.#make({ op: 'copy', conjugate: true });
  }

  /** this * 2^count, exactly. The count is a constant of either sign. */
  shift(count: number): FloatValue {
    return this.#make({ op: 'scale', shift: checkShift(count) });
  }

  /**
   * The value rounded towards zero, as an integer. A run fails with `OVERFLOW` for an infinity, a
   * NaN, or a result beyond `bits` rounded up to a multiple of 32.
   */
  trunc(bits: number): IntValue {
    return new IntValue(
      this.ir,
      this.ir.calculate(int(bits), { op: 'integral', a: this.vreg, rounding: 'zero' }),
    );
  }

  /**
   * The value rounded down, as an integer. A run fails with `OVERFLOW` for an infinity, a NaN, or a
   * result beyond `bits` rounded up to a multiple of 32.
   */
  floor(bits: number): IntValue {
    return new IntValue(
      this.ir,
      this.ir.calculate(int(bits), { op: 'integral', a: this.vreg, rounding: 'down' }),
    );
  }

  /** @internal */
  vregOf(operand: FloatOperand): VirtualRegister {
    return this.#vregOf(operand, this.vreg, floatOperand);
  }

  /** @internal */
  comparandOf(operand: FloatOperand): VirtualRegister {
    // Text such as '0.1' stands for the nearest float, as it does in an input that it must equal.
    const isInexact = isDecimalText(operand) && !hasBinaryForm(operand);
    return this.#vregOf(operand, this.vreg, isInexact ? floatOperand : comparable);
  }

  /** Decimal text is read at the precision of `like`. */
  #vregOf(operand: FloatOperand, like: RegisterType, read: typeof floatOperand): VirtualRegister {
    if (operand instanceof Value) return operand.vreg;
    const { bits, infer } = like;
    const reread = infer && ((bitsOf: BitsOf) => read(operand, infer(bitsOf)));
    return this.ir.constant(read(operand, bits), 'float', reread);
  }

  #with(op: Arithmetic['op'], other: FloatOperand, options?: RoundingOptions): FloatValue {
    return this.#make({ op }, options, [other]);
  }

  #make(
    step: Omit<Arithmetic, 'target' | 'a'>,
    options: RoundingOptions = {},
    others: readonly FloatOperand[] = [],
  ): FloatValue {
    checkOptions(options, 'a float operation in a program');
    const { rounding } = checkRounding({ rounding: options.rounding });
    const floats = [this, ...others].filter((each) => each instanceof FloatValue);
    const widest = (bitsOf: BitsOf): number => Math.max(...floats.map(({ vreg }) => bitsOf(vreg)));
    const type = options.precision == null ? inferred('float', widest) : float(options.precision);
    const [b] = others.map((other) => this.#vregOf(other, type, floatOperand));
    return new FloatValue(this.ir, this.ir.calculate(type, { ...step, a: this.vreg, b, rounding }));
  }
}

/** An integer input or variable of a program. It is read when it is used, and can be `set`. */
export class IntVariable extends IntValue {
  /** Assigns the value. A run fails with `OVERFLOW` if it outgrows the variable's 32-bit words. */
  set(value: IntOperand): void {
    this.assign(value);
  }
}

/** A float input or variable of a program. It is read when it is used, and can be `set`. */
export class FloatVariable extends FloatValue {
  /** Assigns the value, rounded to nearest at the variable's precision. */
  set(value: FloatOperand): void {
    this.assign(value);
  }
}
