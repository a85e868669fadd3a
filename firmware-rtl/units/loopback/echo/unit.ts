// A unit that returns its operands, for testing the link and the shell.
import { describe, type Unit } from '../../lib/unit.js';
import codec from './codec.js';
import model from './model.js';
import { loopbackHardware } from './rtl.js';

export default {
  codec,
  hardware: loopbackHardware,
  describe: (unit) => describe(codec, model, unit),
} satisfies Unit;
