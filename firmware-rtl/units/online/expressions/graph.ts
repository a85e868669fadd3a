import { RADIX_2 } from '../../../../protocol/signed-digits.js';
import { graphOf, type Graph } from '../../lib/network/graph.js';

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
