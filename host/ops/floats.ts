import { bitLength } from '../../protocol/bits.js';
import { comparablePair, floatOperand } from '../numbers/comparable.js';
import type { Float, FloatLike } from '../numbers/float.js';
import { checkRounding, type RoundingOptions } from '../numbers/rounding.js';
import { Program } from '../program/program.js';
import type { ValueType } from '../program/steps.js';
import { float } from '../program/values.js';
import { mapped, type Op } from './op.js';
import { programOp } from './program.js';

/** A type that holds this value exactly. */
export const typeOf = ({ mantissa }: Float): ValueType<'float'> =>
  float(Math.max(1, bitLength(mantissa)));

export type FloatOpName = 'add' | 'sub' | 'mul' | 'div' | 'sqrt';

function floatProgram(op: FloatOpName, x: Float, y: Float, options: RoundingOptions) {
  return new Program({ x: typeOf(x), y: typeOf(y) }, (inputs) => ({
    z: op === 'sqrt' ? inputs.x.sqrt(options) : inputs.x[op](inputs.y, options),
  }));
}

export function floatOp(
  op: FloatOpName,
  first: FloatLike,
  second: FloatLike,
  options: RoundingOptions = {},
): Op<Float> {
  const rounding = checkRounding(options);
  const [x, y] = [
    floatOperand(first, rounding.precision),
    floatOperand(second, rounding.precision),
  ];
  return mapped(`f${op}`, programOp(floatProgram(op, x, y, rounding), { x, y }), ({ z }) => z);
}

export function fcmpOp(
  first: FloatLike,
  second: FloatLike,
  options: RoundingOptions = {},
): Op<number> {
  const { precision } = checkRounding(options);
  const [x, y] =
    options.precision === undefined
      ? comparablePair(first, second)
      : [floatOperand(first, precision), floatOperand(second, precision)];
  // Bare branches: a Condition records its caller's stack, which costs more than all the rest.
  const code = new Program({ x: typeOf(x), y: typeOf(y) }, (inputs, p, ir) => {
    const order = p.variable(float(1), NaN);
    const end = Symbol();
    let orders = [NaN];
    for (const value of [-1, 0, 1]) {
      ir.emit({ op: 'branch', a: inputs.x.vreg, b: inputs.y.vreg, orders, to: end });
      order.set(value);
      orders = [value];
    }
    ir.emit({ op: 'label', label: end });
    return { order };
  });
  return mapped('fcmp', programOp(code, { x, y }), ({ order }) => order.toNumber());
}
