// An on-line complex FIR filter in radix 2j.
import { checkInteger } from '../../../config-rules.js';
import type { Sizes } from '../../lib/frame/format.js';
import { frameUnit } from '../../lib/frame/unit.js';
import codec from './codec.js';
import { firModel } from './model.js';
import { firDesign } from './rtl.js';

const check = ({ parameters: { taps = 0 } }: Sizes): void => {
  checkInteger('taps', taps, 2, 64);
};

export default frameUnit(
  codec,
  { rcns_fir: { rtl: firDesign, model: firModel, needs: ['taps'], check } },
  { fir: [{ name: 'rcns_fir', precision: 32, taps: 16 }] },
);
