import { LonghandError } from '../../protocol/errors.js';
import {
  GUARD_WORDS,
  MAX_INSTRUCTIONS,
  Opcode,
  Order,
  roundingImmediate,
  SignChange,
  WORD_BITS,
  type Instruction,
} from '../../protocol/instructions.js';
import {
  nominalType,
  vregsOf,
  type Arithmetic,
  type VirtualRegister,
  type Step,
  type ValueType,
} from './steps.js';

/** What an engine has free for a program: registers and words from 0 up. */
export interface Room {
  readonly registers: number;
  readonly words: number;
  readonly maxOperandBits: number;
}

export const wordsOf = ({ bits }: ValueType): number => Math.ceil(bits / WORD_BITS);

/** The engine's vectors must also hold a result's guard words. */
export const maxPrecisionOf = (maxOperandBits: number): number =>
  maxOperandBits - GUARD_WORDS * WORD_BITS;

export function declare(target: number, base: number, words: number): Instruction {
  return { opcode: Opcode.Declare, target, immediate: base * 2 ** 16 + words };
}

const OPCODES: Record<Arithmetic['op'], number> = {
  add: Opcode.Add,
  subtract: Opcode.Subtract,
  multiply: Opcode.Multiply,
  divide: Opcode.Divide,
  root: Opcode.Root,
  quotient: Opcode.Quotient,
  remainder: Opcode.Remainder,
  integerRoot: Opcode.IntegerRoot,
  copy: Opcode.Copy,
  scale: Opcode.Scale,
  integral: Opcode.Integral,
};
const ORDERS = new Map([
  [-1, Order.Less],
  [0, Order.Equal],
  [1, Order.Greater],
  [NaN, Order.Unordered],
]);
const ALWAYS = 0xf;

/**
 * Allocates registers, and encodes the steps for the program sequencer. `loaded` values come from
 * the y stream, in order; `resident` ones have their registers already.
 */
export function assemble(
  steps: readonly Step[],
  loaded: readonly VirtualRegister[],
  resident: ReadonlyMap<VirtualRegister, number>,
  room: Room,
): Instruction[] {
  for (const step of steps) if ('target' in step) checkLengths(step, room.maxOperandBits);
  const { registers, declarations } = allocate(steps, loaded, resident, room);
  const register = (vreg: VirtualRegister | undefined): number =>
    (vreg && registers.get(vreg)) ?? 0;
  const opening = [
    ...declarations,
    ...loaded.map((vreg) => ({ opcode: Opcode.Input, target: register(vreg) })),
  ];

  const addresses = new Map<symbol, number>();
  let size = opening.length;
  for (const step of steps) {
    if (step.op === 'label') addresses.set(step.label, size);
    else size++;
  }
  if (size + 1 > MAX_INSTRUCTIONS)
    throw tooLarge(
      `${size + 1} instructions`,
      MAX_INSTRUCTIONS,
      'use repeat rather than a JavaScript loop',
    );

  const translate = (step: Step): Instruction[] => {
    const immediate = 'to' in step ? (addresses.get(step.to) ?? 0) : 0;
    switch (step.op) {
      case 'label':
        return [];
      case 'output':
        return [{ opcode: Opcode.Output, a: register(step.a), immediate: step.tag }];
      case 'jump':
        return [{ opcode: Opcode.Branch, target: ALWAYS, immediate }];
      case 'branch': {
        const target = step.orders.reduce((mask, order) => mask | (ORDERS.get(order) ?? 0), 0);
        return [
          { opcode: Opcode.Branch, target, a: register(step.a), b: register(step.b), immediate },
        ];
      }
      case 'count':
        return [{ opcode: Opcode.Count, a: step.counter, immediate: step.times }];
      case 'loop':
        return [{ opcode: Opcode.Loop, a: step.counter, immediate }];
      case 'call':
        return [
          { opcode: Opcode.Call, a: step.counter, immediate: step.times * 2 ** 16 + immediate },
        ];
      case 'return':
        return [{ opcode: Opcode.Return }];
      default: {
        const { op, target, a, b, rounding = 'nearest', negate, absolute, shift, scratch } = step;
        const signChange = (negate ? SignChange.Negate : 0) | (absolute ? SignChange.Clear : 0);
        const operand = scratch
          ? register(scratch)
          : (shift ?? roundingImmediate(target.type === 'float' ? target.bits : 0, rounding));
        return [
          {
            opcode: OPCODES[op],
            target: register(target),
            a: register(a),
            b: b ? register(b) : signChange,
            immediate: operand,
          },
        ];
      }
    }
  };
  return [...opening, ...steps.flatMap(translate), { opcode: Opcode.Halt }];
}

function tooLarge(needs: string, has: number, advice: string): LonghandError {
  return new LonghandError(
    'PROGRAM_TOO_LARGE',
    `the program needs ${needs}, and the device has ${has} free; ${advice}`,
  );
}

/** Checks nominal lengths. The device itself refuses an operand that has grown beyond its limit. */
function checkLengths({ op, target, a, b }: Arithmetic, max: number): void {
  const limit = (what: string, vreg: VirtualRegister, allowed: number): void => {
    const { bits } = nominalType(vreg);
    if (bits > allowed)
      throw new LonghandError(
        'OPERAND_TOO_LONG',
        `${what} may have ${bits} bits; this device takes at most ${allowed}`,
      );
  };
  if (!['multiply', 'divide', 'root', 'quotient', 'remainder', 'integerRoot'].includes(op)) return;
  if (target.type === 'float' || op === 'integerRoot')
    limit(`the result of ${op}`, target, maxPrecisionOf(max));
  // An exact root has half as many digits as its radicand, and they must fit the vectors.
  const first = op === 'multiply' ? max : 2 * (op === 'root' ? maxPrecisionOf(max) : max);
  limit(`the first operand of ${op}`, a, first);
  if (b) limit(`the second operand of ${op}`, b, max);
}

/** Register allocation. A virtual register that is not pinned frees its own after its last use. */
function allocate(
  steps: readonly Step[],
  loaded: readonly VirtualRegister[],
  resident: ReadonlyMap<VirtualRegister, number>,
  room: Room,
): { registers: Map<VirtualRegister, number>; declarations: Instruction[] } {
  const registers = new Map(resident);
  const declarations: Instruction[] = [];
  const spare = new Map<number, number[]>();
  let words = 0;
  const assign = (vreg: VirtualRegister): void => {
    if (registers.has(vreg)) return;
    // A pinned value is live all round any loop, so it cannot reuse a register.
    const reused = vreg.pinned ? undefined : spare.get(wordsOf(vreg))?.pop();
    registers.set(vreg, reused ?? declarations.length);
    if (reused !== undefined) return;
    declarations.push(declare(declarations.length, words, wordsOf(vreg)));
    words += wordsOf(vreg);
  };

  loaded.forEach(assign);
  const ending = liveRangeEnds(steps);
  for (const [index, step] of steps.entries()) {
    vregsOf(step).forEach(assign);
    for (const vreg of ending.get(index) ?? [])
      spare.set(wordsOf(vreg), [...(spare.get(wordsOf(vreg)) ?? []), registers.get(vreg) ?? 0]);
  }
  if (declarations.length > room.registers)
    throw tooLarge(
      `${declarations.length} registers`,
      room.registers,
      'use fewer variables and constants',
    );
  if (words > room.words)
    throw tooLarge(
      `${words} words of 32 bits for its registers`,
      room.words,
      'use fewer or shorter values',
    );
  return { registers, declarations };
}

/** Liveness analysis: the virtual registers whose live ranges end at each step. */
function liveRangeEnds(steps: readonly Step[]): Map<number, VirtualRegister[]> {
  const liveRanges = new Map<VirtualRegister, { first: number; last: number }>();
  const labels = new Map<symbol, number>();
  for (const [index, step] of steps.entries()) {
    if (step.op === 'label') labels.set(step.label, index);
    for (const vreg of vregsOf(step))
      if (!vreg.pinned)
        liveRanges.set(vreg, { first: liveRanges.get(vreg)?.first ?? index, last: index });
    // A value that enters a loop from outside is live until the loop's back edge.
    const start = step.op === 'jump' ? labels.get(step.to) : undefined;
    if (start !== undefined)
      for (const range of liveRanges.values())
        if (range.first < start && range.last > start) range.last = index;
  }
  const ending = new Map<number, VirtualRegister[]>();
  for (const [vreg, { last }] of liveRanges) ending.set(last, [...(ending.get(last) ?? []), vreg]);
  return ending;
}
