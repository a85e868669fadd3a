// An on-line unit that gives the cosine and the sine of a Givens rotation.
import { frameUnit } from '../../lib/frame/unit.js';
import codec from './codec.js';
import { rotationFactorModel } from './model.js';
import { rotationFactorDesign } from './rtl.js';

export default frameUnit(codec, {
  online_rotation: { rtl: rotationFactorDesign, model: rotationFactorModel },
});
