import { BASIC_FORMULAS, single, type Formulas } from '../../lib/network/formulas.js';

export default {
  ...Object.fromEntries(
    Object.entries(BASIC_FORMULAS).map(([op, formula]) => [
      `rcns_complex.${op}`,
      { ...formula, inputs: 'xyw' },
    ]),
  ),
  'rcns_complex.multiply_add': single('xyw', (discs, [x, y, w]) => discs.add(discs.mul(x, y), w)),
} satisfies Formulas;
