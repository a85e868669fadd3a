import { WORD_BITS } from '../../protocol/instructions.js';
import type { Float } from '../numbers/float.js';
import { wordsOf } from './assemble.js';
import { constantVreg, type IrBuilder } from './ir-builder.js';
import {
  vregsOf,
  type Arithmetic,
  type BitsOf,
  type VirtualRegister,
  type Step,
  type Work,
} from './steps.js';

/** A program's steps, with every virtual register at its final width. */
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
  const finalVregs = new Map<VirtualRegister, VirtualRegister>();
  const finalOf = (vreg: VirtualRegister): VirtualRegister => {
    const bits = bitsOf(vreg);
    if (bits !== vreg.bits && !finalVregs.has(vreg))
      finalVregs.set(vreg, { ...vreg, bits, nominalBits: vreg.bits });
    return finalVregs.get(vreg) ?? vreg;
  };

  // Equal constants share a register.
  const constants = new Map<VirtualRegister, Float>();
  const vregsByValue = new Map<string, VirtualRegister>();
  for (const [vreg, constant] of ir.constants) {
    const value = (outgrown.size > 0 ? constant.reread?.(bitsOf) : undefined) ?? constant.value;
    const key = `${vreg.type} ${value.toString()}`;
    const shared = vregsByValue.get(key) ?? constantVreg(value, vreg.type);
    vregsByValue.set(key, shared);
    finalVregs.set(vreg, shared);
    constants.set(shared, value);
  }

  const steps: Step[] = [];
  const work: Work[] = [];
  for (const { step: written, times } of ir.written) {
    const step = mapVregs(written, finalOf);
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
    inputs: new Map([...inputs].map(([name, vreg]) => [name, finalOf(vreg)])),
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
    const bitsOf: BitsOf = (vreg) => {
      const bits = outgrown.has(vreg)
        ? wordsOf(vreg) * WORD_BITS
        : (known.get(vreg) ?? vreg.infer?.(bitsOf) ?? vreg.bits);
      known.set(vreg, bits);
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

function mapVregs(step: Step, change: (vreg: VirtualRegister) => VirtualRegister): Step {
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
  for (const vreg of steps.flatMap(vregsOf)) uses.set(vreg, (uses.get(vreg) ?? 0) + 1);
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
    !vregsOf(first).includes(target)
  );
}
