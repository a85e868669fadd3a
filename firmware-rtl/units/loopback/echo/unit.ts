import codec from './codec.js';
import model from './model.js';
import { describe, type Unit } from '../../lib/unit.js';
import { loopbackHardware } from './rtl.js';

export default {
  codec,
  hardware: loopbackHardware,
  describe: (unit) => describe(codec, model, unit),
} satisfies Unit;
