// A parallel multiplier that gives a complex product, a double-length real one, or two sums.
import { frameUnit } from '../../lib/frame/unit.js';
import { MULTIPLIER_SIZES } from '../../lib/multipliers/rtl.js';
import codec from './codec.js';
import { reconfigurableModel } from './model.js';
import { reconfigurableDesign } from './rtl.js';

export default frameUnit(codec, {
  rcns_reconfigurable: {
    ...MULTIPLIER_SIZES,
    rtl: reconfigurableDesign,
    model: reconfigurableModel,
  },
});
