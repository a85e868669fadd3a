import { RADIX_2, RADIX_2J, type DigitSystem } from '../../../../protocol/signed-digits.js';
import type { FloatKindOfCore } from './float-operator.js';
import { GraphBuilder, type Graph, type Signal } from './graph.js';

/** A graph of one operation, on inputs of one letter each. */
function graphOf(
  system: DigitSystem,
  letters: string,
  body: (inputs: [Signal, Signal, Signal, Signal], builder: GraphBuilder) => Record<string, Signal>,
): Graph {
  const builder = new GraphBuilder(system);
  const inputs = Array.from(letters, (letter) => builder.input(letter));
  return builder.finish({ evaluate: body(inputs as Parameters<typeof body>[0], builder) });
}

const SINGLE: Record<FloatKindOfCore, [string, Parameters<typeof graphOf>[2]]> = {
  add: ['xy', ([x, y]) => ({ z: x.add(y) })],
  multiply: ['xy', ([x, y]) => ({ z: x.mul(y) })],
  square: ['x', ([x]) => ({ z: x.mul(x) })],
  conjugate: ['x', ([x]) => ({ z: x.mul(x.conj()) })],
  constant: ['x', ([x], builder) => ({ z: x.mul(builder.input('c', true)) })],
  divide: ['xy', ([x, y]) => ({ z: x.div(y) })],
  root: ['x', ([x]) => ({ z: x.sqrt() })],
};

export function singleOperator(system: DigitSystem, kind: FloatKindOfCore): Graph {
  return graphOf(system, ...SINGLE[kind]);
}

/** What the driver's complex functions run on. The multiplier feeds the multiply-add's adder. */
export function complexCalculator(): Graph {
  const builder = new GraphBuilder(RADIX_2J);
  const [x, y, w] = [builder.input('x'), builder.input('y'), builder.input('w')];
  return builder.finish({
    add: { z: x.add(y) },
    multiply: { z: x.mul(y) },
    multiply_add: { z: x.mul(y).add(w) },
    divide: { z: x.div(y) },
    root: { z: x.sqrt() },
  });
}

export const hypotRatio = (): Graph =>
  graphOf(RADIX_2, 'abc', ([a, b, c]) => ({ z: a.mul(a).add(b.mul(b)).sqrt().div(c) }));

/** (a + jb)(c + jd), from real operators. */
export const realComplexProduct = (): Graph =>
  graphOf(RADIX_2, 'abcd', ([a, b, c, d]) => ({
    re: a.mul(c).sub(b.mul(d)),
    im: a.mul(d).add(b.mul(c)),
  }));

/** (a + jb) / (c + jd), from real operators. */
export const realComplexQuotient = (): Graph =>
  graphOf(RADIX_2, 'abcd', ([a, b, c, d]) => {
    const norm = c.mul(c).add(d.mul(d));
    return { re: a.mul(c).add(b.mul(d)).div(norm), im: b.mul(c).sub(a.mul(d)).div(norm) };
  });

/** Far below any entry, and high enough that a ratio's square stays in range. It saves a test for 0 / 0. */
const TINY_EXPONENT = -500;

/**
 * The diagonal cell of Tu's SVD array. With L = [c1 s1; -s1 c1] and R alike from c2 and s2,
 * Lᵀ [a b; c d] R is diag(p, q).
 */
export const svdCell = (): Graph => ({
  scaledOutputs: ['p', 'q'],
  ...graphOf(RADIX_2, 'abcd', ([a, b, c, d], builder) => {
    const one = builder.constant(1n);
    const secant = (tangent: Signal): Signal => one.add(tangent.mul(tangent)).sqrt();
    /** The cosine and sine of half the angle whose tangent is across / along. */
    const halved = (along: Signal, across: Signal): [Signal, Signal] => {
      const ratio = across.div(along.add(builder.constant(1n, TINY_EXPONENT)));
      const tangent = ratio.div(one.add(secant(ratio)));
      const cosine = one.div(secant(tangent));
      return [cosine, cosine.mul(tangent)];
    };
    const [cosSum, sinSum] = halved(d.sub(a), c.add(b));
    const [cosGap, sinGap] = halved(d.add(a), c.sub(b));
    const [cc, ss] = [cosSum.mul(cosGap), sinSum.mul(sinGap)];
    const [sc, cs] = [sinSum.mul(cosGap), cosSum.mul(sinGap)];
    const [c1, s1, c2, s2] = [cc.add(ss), sc.sub(cs), cc.sub(ss), sc.add(cs)];
    const less = (x: Signal, y: Signal, cos: Signal, sin: Signal): Signal =>
      x.mul(cos).sub(y.mul(sin));
    const more = (x: Signal, y: Signal, cos: Signal, sin: Signal): Signal =>
      x.mul(sin).add(y.mul(cos));
    return {
      p: less(less(a, b, c2, s2), less(c, d, c2, s2), c1, s1),
      q: more(more(a, b, c2, s2), more(c, d, c2, s2), c1, s1),
      c1,
      s1,
      c2,
      s2,
    };
  }),
});
