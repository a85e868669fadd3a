// Networks of floating on-line operators: hypot(a, b) / c, and a complex product and quotient.
import { networkUnit } from '../../lib/network/unit.js';
import codec from './codec.js';
import formulas from './model.js';

export default networkUnit(codec, formulas);
