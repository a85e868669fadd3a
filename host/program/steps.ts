import type { Rounding } from '../../protocol/float-parts.js';

/** An integer of at most `bits` bits, or a float rounded to `bits` bits. */
export interface ValueType<T extends 'int' | 'float' = 'int' | 'float'> {
  readonly type: T;
  readonly bits: number;
}

/** The most bits that a virtual register's value can have. */
export type BitsOf = (vreg: VirtualRegister) => number;

/** A declared type, or one that is inferred from the operands. */
export interface RegisterType extends ValueType {
  /** How inferred bits follow from the operands', which are final only once the body has been written. */
  readonly infer?: (bitsOf: BitsOf) => number;
}

export function inferred(type: ValueType['type'], infer: (bitsOf: BitsOf) => number): RegisterType {
  return { type, bits: infer(({ bits }) => bits), infer };
}

/** One value in the IR, before register allocation. */
export interface VirtualRegister extends RegisterType {
  /** A pinned value keeps its register for the whole program, as inputs and variables do. */
  readonly pinned: boolean;
  /** If `bits` has been widened: what it would be if no integer outgrew its declared bits. */
  readonly nominalBits?: number;
}

export function nominalType({
  type,
  bits,
  nominalBits = bits,
}: ValueType & Partial<VirtualRegister>): ValueType {
  return { type, bits: nominalBits };
}

/** An arithmetic step. The result takes the type of `target`, which is never an operand. */
export interface Arithmetic {
  readonly op:
    | 'add'
    | 'subtract'
    | 'multiply'
    | 'divide'
    | 'root'
    | 'quotient'
    | 'remainder'
    | 'integerRoot'
    | 'copy'
    | 'scale'
    | 'integral';
  readonly target: VirtualRegister;
  readonly a: VirtualRegister;
  readonly b?: VirtualRegister;
  readonly rounding?: Rounding;
  /** For copy: changes the sign, after `absolute` has cleared it. */
  readonly negate?: boolean;
  readonly absolute?: boolean;
  /** For copy: conjugates, which matters only in a complex network. */
  readonly conjugate?: boolean;
  /** For scale: the power of two. */
  readonly shift?: number;
  /** For remainder: a work register as wide as the target. */
  readonly scratch?: VirtualRegister;
}

export type Step =
  | Arithmetic
  | { readonly op: 'output'; readonly a: VirtualRegister; readonly tag: number }
  | { readonly op: 'label'; readonly label: symbol }
  | { readonly op: 'jump'; readonly to: symbol }
  /** Jumps if comparing a with b gives one of these: -1, 0, 1 or NaN. */
  | {
      readonly op: 'branch';
      readonly a: VirtualRegister;
      readonly b: VirtualRegister;
      readonly orders: readonly number[];
      readonly to: symbol;
    }
  | { readonly op: 'count'; readonly counter: number; readonly times: number }
  /** Jumps if the counter has run out, and otherwise counts down. */
  | { readonly op: 'loop'; readonly counter: number; readonly to: symbol }
  /** Sets a counter and calls a routine, which uses only pinned registers and calls no other. */
  | { readonly op: 'call'; readonly counter: number; readonly times: number; readonly to: symbol }
  | { readonly op: 'return' };

/** An operation's size and the most times that it runs, for deadlines and for cost estimates. */
export interface Work {
  readonly op: Arithmetic['op'];
  readonly a: number;
  readonly b: number;
  /** The precision, for a float result. */
  readonly precision?: number;
  readonly times: number;
}

export function vregsOf(step: Step): VirtualRegister[] {
  const { target, a, b, scratch } = step as Partial<Arithmetic>;
  return [target, a, b, scratch].filter((vreg) => vreg !== undefined);
}
