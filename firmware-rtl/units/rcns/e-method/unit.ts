import codec, { KINDS } from './codec.js';
import { alike } from '../../lib/frame/format.js';
import { frameUnit } from '../../lib/frame/unit.js';
import { eMethodModel } from './model.js';
import { eMethodDesign } from './rtl.js';

export default frameUnit(codec, alike(KINDS, { rtl: eMethodDesign, model: eMethodModel }));
