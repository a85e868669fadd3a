import codec from './codec.js';
import formulas from './model.js';
import { networkUnit } from '../../lib/network/unit.js';

export default networkUnit(codec, formulas);
