// The fixed-point on-line operators, in real radices and in radix 2j.
import { alike } from '../../lib/frame/format.js';
import { frameUnit } from '../../lib/frame/unit.js';
import codec from './codec.js';
import { model } from './model.js';
import { fixedDesign } from './rtl.js';

export default frameUnit(codec, {
  ...alike(codec.kinds, { rtl: fixedDesign, model }),
  online_multiply_add: { rtl: fixedDesign, model, needs: ['radix'] },
});
