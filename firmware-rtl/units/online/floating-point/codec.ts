import { alike } from '../../lib/frame/format.js';
import { networkCodec } from '../../lib/network/codec.js';
import { basicKinds } from '../../lib/online/operators.js';
import { singleOperator } from './graph.js';

export default networkCodec(alike(basicKinds('float_'), singleOperator));
