import type { Float } from '../numbers/float.js';
import { misuse, type Draft } from './draft.js';
import type { Slot, ValueType } from './steps.js';
import {
  FloatVariable,
  IntVariable,
  Value,
  type Condition,
  type FloatOperand,
  type FloatValue,
  type IntOperand,
  type IntValue,
} from './values.js';

/** Values that a program sends back while it runs. Return it, and it becomes an array. */
export class List<T extends IntValue | FloatValue> {
  /** @internal */
  constructor(private readonly send: (value: T) => void) {}

  push(value: T): void {
    this.send(value);
  }
}

export type VariableOf<T extends ValueType> = T['type'] extends 'int' ? IntVariable : FloatVariable;

/** What a program's outputs are once it has run. */
export type ResultOf<T> = T extends IntValue
  ? bigint
  : T extends FloatValue
    ? Float
    : T extends List<infer Item>
      ? ResultOf<Item>[]
      : never;

export function variableFor(draft: Draft, slot: Slot): IntVariable | FloatVariable {
  return slot.type === 'int' ? new IntVariable(draft, slot) : new FloatVariable(draft, slot);
}

/** Variables, loops and conditions for a program's body. */
export class Builder {
  /** @internal The tags under which values come back: one for each list and type. */
  readonly lists = new Map<object, Map<ValueType['type'], number>>();
  /** @internal */
  tags = 0;

  /** @internal */
  constructor(private readonly draft: Draft) {}

  variable(type: ValueType<'int'>, initial: IntOperand): IntVariable;
  variable(type: ValueType<'float'>, initial: FloatOperand): FloatVariable;
  variable(type: ValueType, initial: FloatOperand): IntVariable | FloatVariable {
    const variable = variableFor(this.draft, this.draft.slot(type, true));
    variable.set(initial as IntOperand);
    return variable;
  }

  /** Runs the body this many times, unless it exits sooner. So every program ends. */
  repeat(times: number, body: () => void): void {
    this.draft.repeat(times, body);
  }

  /** Leaves the innermost loop. */
  exitIf(condition: Condition): void {
    this.#branch(condition, this.draft.loopEnd);
  }

  when(condition: Condition, body: () => void): void {
    const end = Symbol();
    this.#branch(checked(condition).not(), end);
    this.draft.block(body);
    this.draft.emit({ op: 'label', label: end });
  }

  list<T extends IntValue | FloatValue>(): List<T> {
    const tags = new Map<ValueType['type'], number>();
    const list = new List<T>((value) => {
      if (!(value instanceof Value)) throw misuse("a list takes a program's values");
      const tag = tags.get(value.slot.type) ?? this.tags++;
      tags.set(value.slot.type, tag);
      this.draft.emit({ op: 'output', a: value.slot, tag });
    });
    this.lists.set(list, tags);
    return list;
  }

  #branch(condition: Condition, to: symbol): void {
    const { a, b, orders } = checked(condition);
    this.draft.emit({ op: 'branch', a, b, orders, to });
  }
}

function checked(condition: Condition | boolean): Condition {
  if (typeof condition === 'object') return condition;
  throw misuse(
    'a condition comes from lt, le, eq, ge or gt; JavaScript cannot compare values that exist only on the device',
  );
}
