import codec from './codec.js';
import { frameUnit } from '../../lib/frame/unit.js';
import { rotationFactorModel } from './model.js';
import { rotationFactorDesign } from './rtl.js';

export default frameUnit(codec, {
  online_rotation: { rtl: rotationFactorDesign, model: rotationFactorModel },
});
