// What the models of floating units are written with. Nothing here reads a graph.
import type { BallArithmetic, Enclosure } from '../../../reference/balls.js';

type Inputs = readonly [Enclosure, Enclosure, Enclosure, Enclosure];

export interface Formula {
  /** The inputs' names, in order. A string gives each a letter. */
  readonly inputs: Iterable<string>;
  /** The outputs by name. Each step counts one operator's error towards the bound. */
  readonly outputs: (balls: BallArithmetic, inputs: Inputs) => Record<string, Enclosure>;
}

export type Vector = readonly [Enclosure, Enclosure];

export const dot = (balls: BallArithmetic, [a, b]: Vector, [c, d]: Vector): Enclosure =>
  balls.add(balls.mul(a, c), balls.mul(b, d));

/** The parts of (a + jb)(c + jd). */
export const product = (balls: BallArithmetic, x: Vector, [c, d]: Vector): Vector => [
  dot(balls, x, [c, balls.neg(d)]),
  dot(balls, x, [d, c]),
];

export const mirrored = (balls: BallArithmetic, [re, im]: Vector): Vector => [re, balls.neg(im)];

/** Formulas by a unit's kind, and then a dot and its operation if it has several. */
export type Formulas = Readonly<Record<string, Formula>>;

export const single = (
  inputs: string,
  z: (balls: BallArithmetic, inputs: Inputs) => Enclosure,
): Formula => ({ inputs, outputs: (balls, values) => ({ z: z(balls, values) }) });

export const BASIC_FORMULAS = {
  add: single('xy', (balls, [x, y]) => balls.add(x, y)),
  multiply: single('xy', (balls, [x, y]) => balls.mul(x, y)),
  divide: single('xy', (balls, [x, y]) => balls.div(x, y)),
  root: single('x', (balls, [x]) => balls.sqrt(x)),
};
