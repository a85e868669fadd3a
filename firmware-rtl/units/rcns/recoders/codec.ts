import { RADIX_2J, toBeats } from '../../../../protocol/signed-digits.js';
import { frameCodec, pairedBits, signedRanges, type FrameJobs } from '../../lib/frame/codec.js';
import { digitsFor, type Sizes } from '../../lib/frame/format.js';
import { Fractions } from '../../lib/frame/fractions.js';

function fromBinaryJobs(sizes: Sizes): FrameJobs {
  return new Fractions(sizes, { beatBits: 2, firstPosition: 0 }).jobs({
    args: signedRanges(2, sizes.precision),
    encode: ([re = 0n, im = 0n]) => ({ beats: pairedBits(re, im, sizes.precision + 1) }),
  });
}

/** The operand of rcns_fold is given two leading digits, which a redundant form may borrow into. */
function foldingJobs(sizes: Sizes): FrameJobs {
  const fractions = new Fractions(sizes, { frameBeats: digitsFor(RADIX_2J, sizes.precision) + 2 });
  return fractions.jobs({
    encode: (args, represent) => {
      const [digits = []] = fractions.digits(args, represent);
      const leads = digits.slice(0, 2).map((digit) => -Math.sign(digit));
      const unfolded = digits.map((digit, index) => digit + 4 * (leads[index] ?? 0));
      return { beats: toBeats(RADIX_2J, [[...leads, ...unfolded]]) };
    },
  });
}

export default frameCodec({
  rcns_from_binary: fromBinaryJobs,
  rcns_narrow: (sizes) => new Fractions(sizes, { firstPosition: -1 }).jobs(),
  rcns_fold: foldingJobs,
});
