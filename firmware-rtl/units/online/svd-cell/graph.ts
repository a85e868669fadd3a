import { RADIX_2 } from '../../../../protocol/signed-digits.js';
import { graphOf, type Graph, type Signal } from '../../lib/network/graph.js';

/**
 * 2^this is added to each divisor, which saves a test for 0 / 0. It is far below any entry, and high
 * enough that a ratio's square stays in range.
 */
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
