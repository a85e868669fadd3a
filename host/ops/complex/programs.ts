// The complex functions as programs for a VLP engine, at any precision.
import { bitLength } from '../../../protocol/bits.js';
import { withSign, type Complex } from '../../numbers/complex.js';
import { exponentOf, type Float } from '../../numbers/float.js';
import { program } from '../../program/program.js';
import type { FloatValue } from '../../program/values.js';
import { typeOf } from '../floats.js';
import { mapped, type Op } from '../op.js';
import { programOp } from '../program.js';

export type Operands = readonly [Complex, Complex, Complex];
type Pair = Record<'re' | 'im', FloatValue>;

/** Guard bits that keep the intermediate roundings well inside the error bound. */
const GUARD_BITS = 6;

function opOf(
  operands: readonly Complex[],
  body: (...pairs: [Pair, Pair, Pair]) => Pair,
): Op<Complex> {
  const values = operands.flatMap(({ re, im }, index): [string, Float][] => [
    [`re${index}`, re],
    [`im${index}`, im],
  ]);
  const types = Object.fromEntries(values.map(([name, value]) => [name, typeOf(value)]));
  const code = program(types, (inputs) => {
    const pairs = operands.map((_, index) => ({
      re: inputs[`re${index}`],
      im: inputs[`im${index}`],
    }));
    return body(...(pairs as unknown as [Pair, Pair, Pair]));
  });
  return programOp(code, Object.fromEntries(values));
}

export function sumProgram(x: Complex, y: Complex, precision: number): Op<Complex> {
  return opOf([x, y], (a, b) => ({
    re: a.re.add(b.re, { precision }),
    im: a.im.add(b.im, { precision }),
  }));
}

export function productProgram([x, y]: Operands, precision: number): Op<Complex> {
  const wide = { precision: precision + GUARD_BITS };
  return opOf([x, y], (a, b) => ({
    re: a.re.mul(b.re, wide).sub(a.im.mul(b.im, wide), { precision }),
    im: a.re.mul(b.im, wide).add(a.im.mul(b.re, wide), { precision }),
  }));
}

/** x * y + w. The products are exact and the smallest term comes last, so cancellation is safe. */
export function productSumProgram([x, y, w]: Operands, precision: number): Op<Complex> {
  const longest = ({ re, im }: Complex): number =>
    Math.max(bitLength(re.mantissa), bitLength(im.mantissa));
  const exact = {
    precision: Math.max(longest(x) + longest(y), longest(w), precision) + 4 * GUARD_BITS,
  };
  const total = (...terms: [FloatValue, number][]): FloatValue => {
    const sorted = terms.sort(([, one], [, other]) => (one === other ? 0 : other - one));
    const [first, second, third] = sorted.map(([term]) => term) as [
      FloatValue,
      FloatValue,
      FloatValue,
    ];
    return first.add(second, exact).add(third, { precision });
  };
  return opOf([x, y, w], (a, b, c) => {
    const term = (left: keyof Pair, right: keyof Pair): [FloatValue, number] => {
      const product = a[left].mul(b[right], exact);
      return [
        left === 'im' && right === 'im' ? product.neg() : product,
        exponentOf(x[left]) + exponentOf(y[right]),
      ];
    };
    return {
      re: total(term('re', 're'), term('im', 'im'), [c.re, exponentOf(w.re)]),
      im: total(term('re', 'im'), term('im', 're'), [c.im, exponentOf(w.im)]),
    };
  });
}

export function quotientProgram([x, y]: Operands, precision: number): Op<Complex> {
  const wide = { precision: precision + GUARD_BITS };
  return opOf([x, y], (a, b) => {
    const norm = b.re.mul(b.re, wide).add(b.im.mul(b.im, wide));
    return {
      re: a.re.mul(b.re, wide).add(a.im.mul(b.im, wide)).div(norm, { precision }),
      im: a.im.mul(b.re, wide).sub(a.re.mul(b.im, wide)).div(norm, { precision }),
    };
  });
}

/** The principal root. Its larger part is t = sqrt((|x| + |re|) / 2), and the other |im| / 2t. */
export function rootProgram([x]: Operands, precision: number): Op<Complex> {
  const wide = { precision: precision + GUARD_BITS };
  const op = opOf([x], ({ re, im }) => {
    const modulus = re.mul(re, wide).add(im.mul(im, wide)).sqrt();
    const twice = modulus.add(re.abs(), wide).shift(1).sqrt();
    const [large, small] = [
      twice.shift(-1).round({ precision }),
      im.abs().div(twice, { precision }),
    ];
    return x.re.negative ? { re: small, im: large } : { re: large, im: small };
  });
  return mapped('csqrt', op, ({ re, im }) => ({ re, im: withSign(im, x.im.negative) }));
}
