import { frameCodec, signedRanges, type FrameJobs } from '../../lib/frame/codec.js';
import type { Sizes } from '../../lib/frame/format.js';
import { Fractions } from '../../lib/frame/fractions.js';
import { signatureOf } from '../../lib/online/operators.js';

export const MAX_FIR_SAMPLES = 2048;

/** The arguments are the coefficients; then, for each frame, a sample and a number to add. */
function jobs(sizes: Sizes): FrameJobs {
  const { precision = 0, taps = 0 } = sizes.parameters;
  // Each level of the adder tree puts two digits in front of the products'.
  const firstPosition =
    signatureOf('multiply_add', sizes.system).firstPosition - 2 * Math.ceil(Math.log2(taps));
  const fractions = new Fractions(sizes, {
    serial: 2,
    parallelWords: 2 * taps,
    maxFrames: MAX_FIR_SAMPLES,
    firstPosition,
    lastPosition: precision,
  });
  return fractions.jobs({ args: signedRanges(2 * taps, precision), repeated: fractions.any(2) });
}

export default frameCodec({ rcns_fir: jobs });
