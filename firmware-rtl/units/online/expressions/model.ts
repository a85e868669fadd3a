import { dot, mirrored, product, single, type Formulas } from '../../lib/network/formulas.js';

export default {
  online_hypot_ratio: single('abc', (balls, [a, b, c]) =>
    balls.div(balls.sqrt(dot(balls, [a, b], [a, b])), c),
  ),
  online_complex_multiply: {
    inputs: 'abcd',
    outputs: (balls, [a, b, c, d]) => {
      const [re, im] = product(balls, [a, b], [c, d]);
      return { re, im };
    },
  },
  online_complex_divide: {
    inputs: 'abcd',
    outputs: (balls, [a, b, c, d]) => {
      const [re, im] = product(balls, [a, b], mirrored(balls, [c, d]));
      const norm = dot(balls, [c, d], [c, d]);
      return { re: balls.div(re, norm), im: balls.div(im, norm) };
    },
  },
} satisfies Formulas;
