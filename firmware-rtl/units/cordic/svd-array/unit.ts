import codec from './codec.js';
import model from './model.js';
import { describe, type Unit } from '../../lib/unit.js';
import { svdArray, type SvdArrayConfig } from './rtl.js';

export default {
  codec,
  hardware: svdArray,
  describe: (unit) => describe(codec, model, unit),
} satisfies Unit<SvdArrayConfig>;
