// A parallel multiply-accumulator that sums Re(alpha beta) and Im(gamma delta).
import { alike } from '../../lib/frame/format.js';
import { frameUnit } from '../../lib/frame/unit.js';
import { MULTIPLIER_SIZES } from '../../lib/multipliers/rtl.js';
import codec from './codec.js';
import { fourOperandModel } from './model.js';
import { fourOperandDesign } from './rtl.js';

export default frameUnit(
  codec,
  alike(codec.kinds, { ...MULTIPLIER_SIZES, rtl: fourOperandDesign, model: fourOperandModel }),
);
