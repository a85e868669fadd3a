import { dot, mirrored, product, single, type Formulas } from '../../lib/network/formulas.js';

export default {
  online_hypot_ratio: single('abc', (discs, [a, b, c]) =>
    discs.div(discs.sqrt(dot(discs, [a, b], [a, b])), c),
  ),
  online_complex_multiply: {
    inputs: 'abcd',
    outputs: (discs, [a, b, c, d]) => {
      const [re, im] = product(discs, [a, b], [c, d]);
      return { re, im };
    },
  },
  online_complex_divide: {
    inputs: 'abcd',
    outputs: (discs, [a, b, c, d]) => {
      const [re, im] = product(discs, [a, b], mirrored(discs, [c, d]));
      const norm = dot(discs, [c, d], [c, d]);
      return { re: discs.div(re, norm), im: discs.div(im, norm) };
    },
  },
} satisfies Formulas;
