/** The instruction set of the program sequencer. docs/processor.md says what each one does. */
export const Opcode = {
  Halt: 0,
  Declare: 1,
  Input: 2,
  Output: 3,
  Add: 4,
  Subtract: 5,
  Multiply: 6,
  Divide: 7,
  Root: 8,
  Quotient: 9,
  Remainder: 10,
  IntegerRoot: 11,
  Copy: 12,
  Scale: 13,
  Integral: 14,
  Branch: 15,
  Count: 16,
  Loop: 17,
  Call: 18,
  Return: 19,
} as const;

/** The rounding modes, and below them the kinds of value, in the order of their codes. */
export const ROUNDINGS = ['nearest', 'zero', 'up', 'down', 'away'] as const;
export const KINDS = ['zero', 'finite', 'infinite', 'nan'] as const;

/** How a program ended: its last result digit. */
export const Status = {
  Done: 0,
  DivisionByZero: 1,
  NegativeRoot: 2,
  Overflow: 3,
  ExponentRange: 4,
  TooLong: 5,
  NotFinite: 6,
  BadProgram: 7,
} as const;

/** A branch is taken if the comparison's outcome is among these. */
export const Order = { Less: 1, Equal: 2, Greater: 4, Unordered: 8 } as const;

/** What Copy does to the sign, in its `b` field. Both together give minus the magnitude. */
export const SignChange = { Negate: 1, Clear: 2 } as const;

export const WORD_BITS = 32;
export const REGISTERS = 256;
export const COUNTERS = 8;
export const MAX_INSTRUCTIONS = 2048;
/** The least e with |value| < 2^e stays strictly within ±2^EXPONENT_BITS. */
export const EXPONENT_BITS = 46;
/** Words after the one that holds a result's last bit, which a shortened run must still produce. */
export const GUARD_WORDS = 2;

/** Two words on the wire: the four bytes, then the immediate. */
export interface Instruction {
  readonly opcode: number;
  readonly target?: number;
  readonly a?: number;
  readonly b?: number;
  readonly immediate?: number;
}

export function encodeInstructions(instructions: readonly Instruction[]): Float64Array {
  return Float64Array.from(
    instructions.flatMap(({ opcode, target = 0, a = 0, b = 0, immediate = 0 }) => [
      opcode * 2 ** 24 + (target << 16) + (a << 8) + b,
      immediate >>> 0,
    ]),
  );
}

/** The immediate of an arithmetic instruction. Precision 0 asks for an exact integer. */
export function roundingImmediate(precision: number, rounding: (typeof ROUNDINGS)[number]): number {
  return (ROUNDINGS.indexOf(rounding) << 24) | precision;
}
