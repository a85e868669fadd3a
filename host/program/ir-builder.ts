import { bitLength } from '../../protocol/bits.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import { COUNTERS } from '../../protocol/instructions.js';
import { warnOnce } from '../../protocol/warnings.js';
import type { Float } from '../numbers/float.js';
import {
  vregsOf,
  type Arithmetic,
  type BitsOf,
  type VirtualRegister,
  type RegisterType,
  type Step,
  type ValueType,
} from './steps.js';

/** The last counter is kept for routines. */
export const ROUTINE_COUNTER = COUNTERS - 1;

export interface Constant {
  readonly value: Float;
  /** Reads decimal text again, since its value depends on the final precision. */
  readonly reread?: (bitsOf: BitsOf) => Float;
}

export function constantVreg(value: Float, type: ValueType['type']): VirtualRegister {
  const bits = bitLength(value.mantissa) + (type === 'int' ? value.exponent : 0);
  return { type, bits: Math.max(1, bits), pinned: true };
}

/** Collects a program's steps, on virtual registers, while its body runs. */
export class IrBuilder {
  /** Each step, with the most times that it can run. */
  readonly written: { readonly step: Step; readonly times: number }[] = [];
  readonly constants = new Map<VirtualRegister, Constant>();
  /** The stack at which each condition was made, until that condition is used. */
  readonly unusedConditions = new Set<Error>();
  /** How many times the steps now being written can run. */
  #times = 1;
  /** The virtual registers of each open block. Those of a closed one may never have been set. */
  readonly #blocks = [new Set<VirtualRegister>()];
  readonly #loopEnds: symbol[] = [];

  newVreg({ type, bits, infer }: RegisterType, pinned = false): VirtualRegister {
    const vreg = { type, bits, infer, pinned };
    this.#blocks.at(-1)?.add(vreg);
    return vreg;
  }

  constant(value: Float, type: ValueType['type'], reread?: Constant['reread']): VirtualRegister {
    const vreg = constantVreg(value, type);
    this.constants.set(vreg, { value, reread });
    this.#blocks[0]?.add(vreg);
    return vreg;
  }

  checkInScope(vregs: readonly VirtualRegister[]): void {
    if (vregs.every((vreg) => this.#blocks.some((block) => block.has(vreg)))) return;
    throw invalidArgument(
      'a value is used outside the block, or the program, that made it; keep it in a variable declared further out',
    );
  }

  emit(step: Step): void {
    this.checkInScope(vregsOf(step));
    this.written.push({ step, times: this.#times });
  }

  /** Emits an operation into a new virtual register of this type. */
  calculate(type: RegisterType, step: Omit<Arithmetic, 'target'>): VirtualRegister {
    const target = this.newVreg(type);
    const scratch = step.op === 'remainder' ? this.newVreg(type) : undefined;
    this.emit({ ...step, target, scratch });
    return target;
  }

  block(body: () => void): void {
    this.#blocks.push(new Set());
    body();
    this.#blocks.pop();
  }

  repeat(times: number, body: () => void): void {
    if (!Number.isInteger(times) || times < 0 || times >= 2 ** 32)
      throw invalidArgument(`a loop runs from 0 to 2^32 - 1 times; got ${times}`);
    const counter = this.#loopEnds.length;
    if (counter >= ROUTINE_COUNTER)
      throw new LonghandError('PROGRAM_TOO_LARGE', `loops nest at most ${ROUTINE_COUNTER} deep`);
    this.emit({ op: 'count', counter, times });
    this.loopOn(counter, times, body);
  }

  /** A loop on a counter that is already set, to at most `times`. */
  loopOn(counter: number, times: number, body: () => void): void {
    const [start, end, outer] = [Symbol(), Symbol(), this.#times];
    this.emit({ op: 'label', label: start });
    this.emit({ op: 'loop', counter, to: end });
    this.#loopEnds.push(end);
    this.#times = outer * times;
    this.block(body);
    this.#times = outer;
    this.#loopEnds.pop();
    this.emit({ op: 'jump', to: start });
    this.emit({ op: 'label', label: end });
  }

  get loopEnd(): symbol {
    const end = this.#loopEnds.at(-1);
    if (!end) throw invalidArgument('exitIf belongs inside a loop');
    return end;
  }

  /** Ends the program's body. None of its values can be used after this. */
  close(): void {
    if (this.#blocks.splice(0).length > 1)
      throw invalidArgument(
        'the body of a when or a repeat threw an error, so it is only partly written',
      );
    // Only a warning: a condition that is merely left over does no harm, and looks the same.
    for (const origin of this.unusedConditions) {
      warnOnce(
        `a condition${callerOf(origin)} is made and never used. JavaScript's if, ?:, &&, || and ! take every condition as true; ` +
          'use p.when(condition, body, otherwise), p.exitIf, and the methods and, or and not',
      );
    }
  }
}

/** " at file:line:column" for the innermost stack frame that is outside this folder. */
function callerOf({ stack = '' }: Error): string {
  const folder = new URL('.', import.meta.url).pathname;
  const frame = stack
    .split('\n')
    .find((line) => /:\d+:\d+\)?$/.test(line) && !line.includes(folder));
  return frame ? ` at ${frame.replace(/^\s*at (?:.*? \((.*)\)$)?/, '$1')}` : '';
}
