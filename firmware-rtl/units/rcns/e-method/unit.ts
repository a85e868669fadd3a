// Complex multiply-add, sum of products and sum of squares, by the E-method.
import { alike } from '../../lib/frame/format.js';
import { frameUnit } from '../../lib/frame/unit.js';
import codec from './codec.js';
import { eMethodModel } from './model.js';
import { eMethodDesign } from './rtl.js';

export default frameUnit(codec, alike(codec.kinds, { rtl: eMethodDesign, model: eMethodModel }));
