// Radix-2j recoders: from two's complement, to the digits -2..2, and to fold leading digits.
import { unchanged } from '../../lib/frame/model.js';
import { frameUnit } from '../../lib/frame/unit.js';
import codec from './codec.js';
import { narrowingModel } from './model.js';
import { foldingDesign, fromBinaryDesign, narrowingDesign } from './rtl.js';

export default frameUnit(codec, {
  rcns_from_binary: { rtl: fromBinaryDesign, model: unchanged },
  rcns_narrow: { rtl: narrowingDesign, model: narrowingModel },
  rcns_fold: { rtl: foldingDesign, model: unchanged },
});
