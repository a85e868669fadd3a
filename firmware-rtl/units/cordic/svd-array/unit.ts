// A Brent-Luk array of CORDIC processors, which finds the singular values of a square matrix.
import { describe, type Unit } from '../../lib/unit.js';
import codec from './codec.js';
import model from './model.js';
import { svdArray, type SvdArrayConfig } from './rtl.js';

export default {
  codec,
  hardware: svdArray,
  describe: (unit) => describe(codec, model, unit),
} satisfies Unit<SvdArrayConfig>;
