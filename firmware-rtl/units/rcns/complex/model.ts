import { BASIC_FORMULAS, single, type Formulas } from '../../lib/network/formulas.js';

export default {
  ...Object.fromEntries(
    Object.entries(BASIC_FORMULAS).map(([op, formula]) => [
      `rcns_complex.${op}`,
      { ...formula, inputs: 'xyw' },
    ]),
  ),
  'rcns_complex.multiply_add': single('xyw', (balls, [x, y, w]) => balls.add(balls.mul(x, y), w)),
} satisfies Formulas;
