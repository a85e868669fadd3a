// Integer arithmetic on Fibonacci codes, in three representations of the sign.
import { alike, MAX_PRECISION } from '../../lib/frame/format.js';
import { frameUnit } from '../../lib/frame/unit.js';
import codec from './codec.js';
import { fibonacciModel } from './model.js';
import { fibonacciDesign } from './rtl.js';

export default frameUnit(
  codec,
  alike(codec.kinds, {
    rtl: fibonacciDesign,
    model: fibonacciModel,
    precisions: [3, MAX_PRECISION],
  }),
);
