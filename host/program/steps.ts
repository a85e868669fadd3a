import type { Rounding } from '../../protocol/float-parts.js';

/** An integer of at most `bits` bits, or a float rounded to `bits` bits. */
export interface ValueType<T extends 'int' | 'float' = 'int' | 'float'> {
  readonly type: T;
  readonly bits: number;
}

/** The most bits that a slot's value can have. */
export type BitsOf = (slot: VirtualRegister) => number;

/** A declared type, or one that is inferred from the operands. */
export interface SlotType extends ValueType {
  /** How inferred bits follow from the operands', which are final only once the body has been written. */
  readonly infer?: (bitsOf: BitsOf) => number;
}

export function inferred(type: ValueType['type'], infer: (bitsOf: BitsOf) => number): SlotType {
  return { type, bits: infer(({ bits }) => bits), infer };
}

/** A place for one value, before it is given a register. */
export interface VirtualRegister extends SlotType {
  /** It keeps its register for the whole program, as inputs and variables do. */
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

/** Its result takes the type and the precision of its target, which is never one of its operands. */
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
  /** For copy. */
  readonly negate?: boolean;
  readonly absolute?: boolean;
  /** Only a complex network sees any difference. */
  readonly conjugate?: boolean;
  /** For scale: the power of two. */
  readonly shift?: number;
  /** For remainder: as large as the target. */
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
  /** Sets a counter and calls a routine, which uses only pinned slots and calls no other. */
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

export function slotsOf(step: Step): VirtualRegister[] {
  const { target, a, b, scratch } = step as Partial<Arithmetic>;
  return [target, a, b, scratch].filter((slot) => slot !== undefined);
}
