import { types } from 'node:util';
import { invalidArgument } from '../../protocol/errors.js';
import { warnOnce } from '../../protocol/warnings.js';
import type { Float } from '../numbers/float.js';
import { Condition, warnOfShortCircuit } from './condition.js';
import type { IrBuilder } from './ir-builder.js';
import type { VirtualRegister, ValueType } from './steps.js';
import {
  checkType,
  FloatVariable,
  IntVariable,
  Value,
  type FloatOperand,
  type FloatValue,
  type IntOperand,
  type IntValue,
} from './values.js';

/** Values that a program sends back while it runs. Return it, and it becomes an array. */
export class List<T extends IntValue | FloatValue> {
  /** @internal */
  constructor(private readonly send: (value: T) => void) {}

  /** Appends the value as it is at this step. The device sends it back at once. */
  push(value: T): void {
    this.send(value);
  }
}

/** The stand-in that a program's body gets for an input of this type. */
export type VariableOf<T extends ValueType> = T['type'] extends 'int' ? IntVariable : FloatVariable;

/** What a program's outputs are once it has run. */
export type ResultOf<T> = T extends IntValue
  ? bigint
  : T extends FloatValue
    ? Float
    : T extends List<infer Item>
      ? ResultOf<Item>[]
      : never;

export function variableFor(ir: IrBuilder, vreg: VirtualRegister): IntVariable | FloatVariable {
  return vreg.type === 'int' ? new IntVariable(ir, vreg) : new FloatVariable(ir, vreg);
}

/** Variables, loops and conditions for a program's body. */
export class Builder {
  /** @internal The tags under which values come back: one for each list and type. */
  readonly lists = new Map<object, Map<ValueType['type'], number>>();
  /** @internal */
  tags = 0;

  /** @internal */
  constructor(private readonly ir: IrBuilder) {}

  /** Declares an integer variable. Its room is its bits, rounded up to a multiple of 32. */
  variable(type: ValueType<'int'>, initial: IntOperand): IntVariable;
  /** Declares a float variable. Every value that it is given is rounded to nearest. */
  variable(type: ValueType<'float'>, initial: FloatOperand): FloatVariable;
  variable(type: ValueType, initial: FloatOperand): IntVariable | FloatVariable {
    const variable = variableFor(this.ir, this.ir.newVreg(checkType('a variable', type), true));
    variable.set(initial as IntOperand);
    return variable;
  }

  /**
   * Runs the body `times` times, from 0 to 2^32 - 1, unless `exitIf` leaves sooner. Throws
   * `PROGRAM_TOO_LARGE` if loops nest more than 7 deep.
   */
  repeat(times: number, body: () => void): void {
    this.ir.repeat(times, () => {
      writeBlock('repeat', body);
    });
  }

  /**
   * Leaves the innermost `repeat` if the condition holds. Outside one, throws `INVALID_ARGUMENT`.
   */
  exitIf(condition: Condition): void {
    Condition.use(condition)(this.ir, true, this.ir.loopEnd);
  }

  /** Runs the body if the condition holds, and `otherwise` if it does not. */
  when(condition: Condition, body: () => void, otherwise?: () => void): void {
    const { ir } = this;
    const [skipped, end] = [Symbol(), Symbol()];
    Condition.use(condition)(ir, false, skipped);
    ir.block(() => {
      writeBlock('when', body);
    });
    if (otherwise !== undefined) ir.emit({ op: 'jump', to: end });
    ir.emit({ op: 'label', label: skipped });
    if (otherwise === undefined) return;
    ir.block(() => {
      writeBlock('when', otherwise);
    });
    ir.emit({ op: 'label', label: end });
  }

  /** Makes an empty list to `push` values to. Return it from the body, and it becomes an array. */
  list<T extends IntValue | FloatValue>(): List<T> {
    const tags = new Map<ValueType['type'], number>();
    const list = new List<T>((value) => {
      if (!(value instanceof Value)) throw invalidArgument("a list takes a program's values");
      const tag = tags.get(value.vreg.type) ?? this.tags++;
      tags.set(value.vreg.type, tag);
      this.ir.emit({ op: 'output', a: value.vreg, tag });
    });
    this.lists.set(list, tags);
    return list;
  }
}

/** Calls a body, which must write all its steps before it returns. `owner` names it in errors. */
export function writeBody(owner: string, body: unknown, ...args: unknown[]): unknown {
  if (typeof body !== 'function')
    throw invalidArgument(`the body of ${owner} must be a function; got ${typeof body}`);
  warnOfShortCircuit(body.toString());
  const returned = (body as (...args: unknown[]) => unknown)(...args);
  // The rest of an async body fails once the program is closed, and must not end the process.
  if (returned instanceof Promise) returned.catch(() => undefined);
  if (returned instanceof Promise || types.isGeneratorObject(returned))
    throw invalidArgument(
      `the body of ${owner} must not be async or a generator: it is written at once and run later`,
    );
  return returned;
}

function writeBlock(owner: string, body: unknown): void {
  if (writeBody(owner, body) instanceof Value)
    warnOnce(`the value that a body of ${owner} returns is dropped; set a variable to keep it`);
}
