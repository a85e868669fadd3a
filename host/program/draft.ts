import { LonghandError } from '../../protocol/errors.js';
import { COUNTERS } from '../../protocol/instructions.js';
import { bitLength } from '../numbers/bits.js';
import type { Float } from '../numbers/float.js';
import {
  slotsOf,
  type Arithmetic,
  type Slot,
  type Step,
  type ValueType,
  type Work,
} from './steps.js';

/** The last counter is kept for routines. */
export const ROUTINE_COUNTER = COUNTERS - 1;

export function misuse(message: string): LonghandError {
  return new LonghandError('INVALID_ARGUMENT', message);
}

/** A program while it is being written. */
export class Draft {
  readonly steps: Step[] = [];
  readonly work: Work[] = [];
  readonly constants = new Map<Slot, Float>();
  /** How many times the steps now being written can run. */
  times = 1;
  readonly #constantSlots = new Map<string, Slot>();
  /** The slots of each open block. Those of a closed one may never have been given a value. */
  readonly #blocks = [new Set<Slot>()];
  readonly #loopEnds: symbol[] = [];

  slot({ type, bits }: ValueType, pinned = false): Slot {
    const slot = { type, bits, pinned };
    this.#blocks.at(-1)?.add(slot);
    return slot;
  }

  constant(value: Float, type: ValueType['type']): Slot {
    const key = `${type} ${value.toString()}`;
    const bits = Math.max(1, bitLength(value.mantissa) + (type === 'int' ? value.exponent : 0));
    const slot = this.#constantSlots.get(key) ?? { type, bits, pinned: true };
    this.#constantSlots.set(key, slot);
    this.constants.set(slot, value);
    this.#blocks[0]?.add(slot);
    return slot;
  }

  emit(step: Step): void {
    if (!slotsOf(step).every((slot) => this.#blocks.some((block) => block.has(slot)))) {
      throw misuse(
        'a value is used outside the block, or the program, that made it; keep it in a variable declared further out',
      );
    }
    this.steps.push(step);
    if (step.op === 'output' || step.op === 'branch')
      this.work.push({ op: 'add', a: step.a.bits, b: 0, times: this.times });
    if (!('target' in step)) return;
    const { op, a, b, target } = step;
    this.work.push({
      op,
      a: a.bits,
      b: b?.bits ?? 0,
      precision: target.type === 'float' ? target.bits : undefined,
      times: this.times,
    });
  }

  /** Emits an operation into a new slot of this type. */
  calculate(type: ValueType, step: Omit<Arithmetic, 'target'>): Slot {
    const target = this.slot(type);
    this.emit({ ...step, target, scratch: step.op === 'remainder' ? this.slot(type) : undefined });
    return target;
  }

  block(body: () => unknown): void {
    this.#blocks.push(new Set());
    if (body() instanceof Promise)
      throw misuse("a program's body must not be async: it is written at once and run later");
    this.#blocks.pop();
  }

  repeat(times: number, body: () => unknown): void {
    if (!Number.isInteger(times) || times < 0 || times >= 2 ** 32)
      throw misuse(`a loop runs from 0 to 2^32 - 1 times; got ${times}`);
    const counter = this.#loopEnds.length;
    if (counter >= ROUTINE_COUNTER)
      throw new LonghandError('PROGRAM_TOO_LARGE', `loops nest at most ${ROUTINE_COUNTER} deep`);
    this.emit({ op: 'count', counter, times });
    this.loopOn(counter, times, body);
  }

  /** A loop on a counter that is already set, to at most `times`. */
  loopOn(counter: number, times: number, body: () => unknown): void {
    const [start, end, outer] = [Symbol(), Symbol(), this.times];
    this.emit({ op: 'label', label: start });
    this.emit({ op: 'loop', counter, to: end });
    this.#loopEnds.push(end);
    this.times = outer * times;
    this.block(body);
    this.times = outer;
    this.#loopEnds.pop();
    this.emit({ op: 'jump', to: start });
    this.emit({ op: 'label', label: end });
  }

  get loopEnd(): symbol {
    const end = this.#loopEnds.at(-1);
    if (!end) throw misuse('exitIf belongs inside a loop');
    return end;
  }

  /** The steps, with each result that is only copied to a variable written there directly. */
  finish(): Step[] {
    this.#blocks.length = 0;
    const uses = new Map<Slot, number>();
    for (const slot of this.steps.flatMap(slotsOf)) uses.set(slot, (uses.get(slot) ?? 0) + 1);
    const steps: Step[] = [];
    for (const step of this.steps) {
      const before = steps.at(-1);
      if (
        step.op === 'copy' &&
        before &&
        'target' in before &&
        uses.get(step.a) === 2 &&
        canRetarget(before, step)
      ) {
        steps[steps.length - 1] = { ...before, target: step.target };
      } else {
        steps.push(step);
      }
    }
    return steps;
  }
}

function canRetarget(
  first: Arithmetic,
  { a, target, negate, absolute, conjugate }: Arithmetic,
): boolean {
  const alike =
    a.type === target.type &&
    (a.bits === target.bits ||
      (a.type === 'int' && first.op !== 'remainder' && first.op !== 'integral'));
  return (
    first.target === a &&
    !a.pinned &&
    !negate &&
    !absolute &&
    !conjugate &&
    alike &&
    !slotsOf(first).includes(target)
  );
}
