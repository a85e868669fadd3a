import codec, { KINDS } from './codec.js';
import { alike } from '../../lib/frame/format.js';
import { frameUnit } from '../../lib/frame/unit.js';
import { MULTIPLIER_SIZES } from '../../lib/multipliers/rtl.js';
import { fourOperandModel } from './model.js';
import { fourOperandDesign } from './rtl.js';

export default frameUnit(
  codec,
  alike(KINDS, { ...MULTIPLIER_SIZES, rtl: fourOperandDesign, model: fourOperandModel }),
);
