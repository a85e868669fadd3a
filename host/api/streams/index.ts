export { firFilter, type Samples } from './fir.js';
export {
  streamProduct,
  streamQuotient,
  streamRoot,
  type Fraction,
  type StreamOptions,
} from './fractions.js';
