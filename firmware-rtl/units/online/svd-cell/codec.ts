import { networkCodec } from '../../lib/network/codec.js';
import { svdCell } from './graph.js';

export default networkCodec({ online_svd_cell: svdCell });
