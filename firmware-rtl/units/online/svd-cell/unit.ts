// A network of floating on-line operators that makes a 2x2 matrix diagonal by two rotations.
import { networkUnit } from '../../lib/network/unit.js';
import codec from './codec.js';
import formulas from './model.js';

export default networkUnit(codec, formulas);
