// The floating-point on-line operators, one to a unit, in radix 2 and in radix 2j.
import { networkUnit } from '../../lib/network/unit.js';
import codec from './codec.js';
import formulas from './model.js';

export default networkUnit(codec, formulas);
