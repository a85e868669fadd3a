import { WORD_BITS } from '../../protocol/instructions.js';
import type { Float } from '../numbers/float.js';
import { wordsOf } from './assemble.js';
import { constantSlot, type IrBuilder } from './ir-builder.js';
import {
  slotsOf,
  type Arithmetic,
  type BitsOf,
  type VirtualRegister,
  type Step,
  type Work,
} from './steps.js';

/** A program's steps, with every slot at its final size. */
export interface Code {
  readonly steps: readonly Step[];
  readonly work: readonly Work[];
  readonly inputs: ReadonlyMap<string, VirtualRegister>;
  readonly constants: ReadonlyMap<VirtualRegister, Float>;
}

/** `outgrownInputs` may come with more than their declared bits, as a resident value can. */
export function compile(
  ir: IrBuilder,
  inputs: ReadonlyMap<string, VirtualRegister>,
  outgrownInputs: readonly VirtualRegister[] = [],
): Code {
  const outgrown = new Set(outgrownInputs);
  const bitsOf = inferBits(ir, outgrown);
  const finalSlots = new Map<VirtualRegister, VirtualRegister>();
  const finalOf = (slot: VirtualRegister): VirtualRegister => {
    const bits = bitsOf(slot);
    if (bits !== slot.bits && !finalSlots.has(slot))
      finalSlots.set(slot, { ...slot, bits, nominalBits: slot.bits });
    return finalSlots.get(slot) ?? slot;
  };

  // Equal constants share a slot.
  const constants = new Map<VirtualRegister, Float>();
  const slotsByValue = new Map<string, VirtualRegister>();
  for (const [slot, constant] of ir.constants) {
    const value = (outgrown.size > 0 ? constant.reread?.(bitsOf) : undefined) ?? constant.value;
    const key = `${slot.type} ${value.toString()}`;
    const shared = slotsByValue.get(key) ?? constantSlot(value, slot.type);
    slotsByValue.set(key, shared);
    finalSlots.set(slot, shared);
    constants.set(shared, value);
  }

  const steps: Step[] = [];
  const work: Work[] = [];
  for (const { step: written, times } of ir.written) {
    const step = mapSlots(written, finalOf);
    steps.push(step);
    if (step.op === 'output' || step.op === 'branch')
      work.push({ op: 'add', a: step.a.bits, b: 0, times });
    if (!('target' in step)) continue;
    const { op, a, b, target } = step;
    const precision = target.type === 'float' ? target.bits : undefined;
    work.push({ op, a: a.bits, b: b?.bits ?? 0, precision, times });
  }
  return {
    steps: coalesceCopies(steps),
    work,
    inputs: new Map([...inputs].map(([name, slot]) => [name, finalOf(slot)])),
    constants,
  };
}

/**
 * The device checks a declared integer only against its register's whole words. So one that can be
 * given more than its declared bits joins `outgrown`, and counts as filling those words, even in
 * the steps before: a loop may come round to them. The others keep their declared bits.
 */
function inferBits({ written }: IrBuilder, outgrown: Set<VirtualRegister>): BitsOf {
  for (;;) {
    const known = new Map<VirtualRegister, number>();
    const bitsOf: BitsOf = (slot) => {
      const bits = outgrown.has(slot)
        ? wordsOf(slot) * WORD_BITS
        : (known.get(slot) ?? slot.infer?.(bitsOf) ?? slot.bits);
      known.set(slot, bits);
      return bits;
    };
    const before = outgrown.size;
    for (const { step } of written) {
      if (!('target' in step)) continue;
      const { op, target, a } = step;
      const [held, given] = [bitsOf(target), op === 'integral' ? Infinity : bitsOf(a)];
      if (target.type === 'int' && !target.infer && given > held) outgrown.add(target);
    }
    if (outgrown.size === before) return bitsOf;
  }
}

function mapSlots(step: Step, change: (slot: VirtualRegister) => VirtualRegister): Step {
  if (step.op === 'output') return { ...step, a: change(step.a) };
  if (step.op === 'branch') return { ...step, a: change(step.a), b: change(step.b) };
  if (!('target' in step)) return step;
  const { target, a, b, scratch } = step;
  return {
    ...step,
    target: change(target),
    a: change(a),
    b: b && change(b),
    scratch: scratch && change(scratch),
  };
}

/** A result that is only copied to a variable is written there directly. */
function coalesceCopies(steps: readonly Step[]): Step[] {
  const uses = new Map<VirtualRegister, number>();
  for (const slot of steps.flatMap(slotsOf)) uses.set(slot, (uses.get(slot) ?? 0) + 1);
  const kept: Step[] = [];
  for (const step of steps) {
    const before = kept.at(-1);
    if (
      step.op === 'copy' &&
      before &&
      'target' in before &&
      uses.get(step.a) === 2 &&
      canRetarget(before, step)
    ) {
      kept[kept.length - 1] = { ...before, target: step.target };
    } else {
      kept.push(step);
    }
  }
  return kept;
}

function canRetarget(
  first: Arithmetic,
  { a, target, negate, absolute, conjugate }: Arithmetic,
): boolean {
  const alike =
    a.type === 'float'
      ? a.bits === target.bits
      : wordsOf(a) === wordsOf(target) || (first.op !== 'remainder' && first.op !== 'integral');
  return (
    first.target === a &&
    !a.pinned &&
    !negate &&
    !absolute &&
    !conjugate &&
    a.type === target.type &&
    alike &&
    !slotsOf(first).includes(target)
  );
}
