// Floating complex add, multiply, multiply-add, divide and square root, on-line in radix 2j.
import { networkUnit } from '../../lib/network/unit.js';
import codec from './codec.js';
import formulas from './model.js';

export default networkUnit(codec, formulas);
