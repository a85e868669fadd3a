// What the models of floating units are written with. Nothing here reads a graph.
import type { DiscArithmetic, Enclosure } from '../../../reference/balls.js';

type Inputs = readonly [Enclosure, Enclosure, Enclosure, Enclosure];

export interface Formula {
  /** Their names in order. A string gives each a letter. */
  readonly inputs: Iterable<string>;
  /** The outputs by name. Each step counts one operator's error towards the bound. */
  readonly outputs: (discs: DiscArithmetic, inputs: Inputs) => Record<string, Enclosure>;
}

export type Vector = readonly [Enclosure, Enclosure];

export const dot = (discs: DiscArithmetic, [a, b]: Vector, [c, d]: Vector): Enclosure =>
  discs.add(discs.mul(a, c), discs.mul(b, d));

/** The parts of (a + jb)(c + jd). */
export const product = (discs: DiscArithmetic, x: Vector, [c, d]: Vector): Vector => [
  dot(discs, x, [c, discs.neg(d)]),
  dot(discs, x, [d, c]),
];

export const mirrored = (discs: DiscArithmetic, [re, im]: Vector): Vector => [re, discs.neg(im)];

/** By a unit's kind, and then a dot and its operation if it has several. */
export type Formulas = Readonly<Record<string, Formula>>;

export const single = (
  inputs: string,
  z: (discs: DiscArithmetic, inputs: Inputs) => Enclosure,
): Formula => ({ inputs, outputs: (discs, values) => ({ z: z(discs, values) }) });

export const BASIC_FORMULAS = {
  add: single('xy', (discs, [x, y]) => discs.add(x, y)),
  multiply: single('xy', (discs, [x, y]) => discs.mul(x, y)),
  divide: single('xy', (discs, [x, y]) => discs.div(x, y)),
  root: single('x', (discs, [x]) => discs.sqrt(x)),
};
