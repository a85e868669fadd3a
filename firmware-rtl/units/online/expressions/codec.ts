import { networkCodec } from '../../lib/network/codec.js';
import { hypotRatio, realComplexProduct, realComplexQuotient } from './graph.js';

export default networkCodec({
  online_hypot_ratio: hypotRatio,
  online_complex_multiply: realComplexProduct,
  online_complex_divide: realComplexQuotient,
});
