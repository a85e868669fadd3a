// A CORDIC unit that rotates pairs of words in its memory, in rotation or vectoring mode.
import type { CordicConfig } from '../../lib/cordic/design.js';
import type { Unit } from '../../lib/unit.js';
import { describeCordic } from './cases.js';
import codec from './codec.js';
import { cordicHardware } from './rtl.js';

export default {
  codec,
  hardware: cordicHardware,
  describe: describeCordic,
} satisfies Unit<CordicConfig>;
