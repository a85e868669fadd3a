import { BASIC_FORMULAS, single, type Formulas } from '../../lib/network/formulas.js';

export default {
  ...Object.fromEntries(
    Object.entries(BASIC_FORMULAS).flatMap(([op, formula]) => [
      [`online_float_${op}`, formula],
      [`rcns_float_${op}`, formula],
    ]),
  ),
  rcns_float_square: single('x', (balls, [x]) => balls.mul(x, x)),
  rcns_float_conjugate: single('x', (balls, [x]) => balls.mul(x, balls.conj(x))),
  rcns_float_constant: single('xc', (balls, [x, c]) => balls.mul(c, x)),
} satisfies Formulas;
