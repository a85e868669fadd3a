// A parallel complex multiply-accumulator that needs three real products a term.
import { frameUnit } from '../../lib/frame/unit.js';
import { MULTIPLIER_SIZES } from '../../lib/multipliers/rtl.js';
import codec from './codec.js';
import { threeProductModel } from './model.js';
import { threeProductDesign } from './rtl.js';

export default frameUnit(codec, {
  rcns_three_mac: { ...MULTIPLIER_SIZES, rtl: threeProductDesign, model: threeProductModel },
});
