import type { Value, ValueType } from '../../../firmware-rtl/units/user/core/value-types.js';

/** One case: a value for each input port, in the order of their declaration. */
export type Row = Value[];

export interface Port<T extends ValueType> {
  readonly type: T;
  /** The port's place in a row. */
  readonly index: number;
}

export interface CornerPort {
  readonly index: number;
  /** The likeliest to find a fault come first. */
  readonly corners: readonly Value[];
}

/** The ports of one kind. They are drawn together, since hard cases relate one operand to another. */
export interface PortGroup {
  /** The ports whose corners are crossed with each other. */
  readonly cornerPorts: readonly CornerPort[];
  /** Writes a value for each of the group's ports. */
  draw(row: Row): void;
}

/** A list in which each choice comes as many times as its weight, for `RandomWords.pick`. */
export function weighted<T>(...choices: readonly (readonly [weight: number, choice: T])[]): T[] {
  return choices.flatMap(([weight, choice]) => Array.from({ length: weight }, () => choice));
}
