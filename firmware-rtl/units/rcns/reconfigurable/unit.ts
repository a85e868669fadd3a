import codec from './codec.js';
import { frameUnit } from '../../lib/frame/unit.js';
import { MULTIPLIER_SIZES } from '../../lib/multipliers/rtl.js';
import { reconfigurableModel } from './model.js';
import { reconfigurableDesign } from './rtl.js';

export default frameUnit(codec, {
  rcns_reconfigurable: {
    ...MULTIPLIER_SIZES,
    rtl: reconfigurableDesign,
    model: reconfigurableModel,
  },
});
