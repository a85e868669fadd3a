// One floating operator, in radix 2 or in radix 2j.
import type { Sizes } from '../../lib/frame/format.js';
import { graphOf, type Graph } from '../../lib/network/graph.js';

const SINGLE: Record<string, [string, Parameters<typeof graphOf>[2]]> = {
  add: ['xy', ([x, y]) => ({ z: x.add(y) })],
  multiply: ['xy', ([x, y]) => ({ z: x.mul(y) })],
  square: ['x', ([x]) => ({ z: x.mul(x) })],
  conjugate: ['x', ([x]) => ({ z: x.mul(x.conj()) })],
  constant: ['x', ([x], builder) => ({ z: x.mul(builder.input('c', true)) })],
  divide: ['xy', ([x, y]) => ({ z: x.div(y) })],
  root: ['x', ([x]) => ({ z: x.sqrt() })],
};

export function singleOperator({ system, operator }: Sizes): Graph {
  return graphOf(system, ...(SINGLE[operator.replace('float_', '')] as (typeof SINGLE)[string]));
}
