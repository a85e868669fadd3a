import { networkCodec } from '../../lib/network/codec.js';
import { complexCalculator } from './graph.js';

export default networkCodec({ rcns_complex: complexCalculator });
