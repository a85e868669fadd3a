import codec, { KINDS } from './codec.js';
import { alike, MAX_PRECISION } from '../../lib/frame/format.js';
import { frameUnit } from '../../lib/frame/unit.js';
import { fibonacciModel } from './model.js';
import { fibonacciDesign } from './rtl.js';

export default frameUnit(
  codec,
  alike(KINDS, { rtl: fibonacciDesign, model: fibonacciModel, precisions: [3, MAX_PRECISION] }),
);
