// The normaliser and the on-the-fly converter, in radix 2 and in radix 2j.
import { alike } from '../../lib/frame/format.js';
import { unchanged } from '../../lib/frame/model.js';
import { frameUnit } from '../../lib/frame/unit.js';
import codec from './codec.js';
import { normaliserModel } from './model.js';
import { normaliserDesign, toBinaryDesign } from './rtl.js';

export default frameUnit(codec, {
  ...alike(['online_normalise', 'rcns_normalise'], {
    rtl: normaliserDesign,
    model: normaliserModel,
  }),
  ...alike(['online_to_binary', 'rcns_to_binary'], { rtl: toBinaryDesign, model: unchanged }),
});
