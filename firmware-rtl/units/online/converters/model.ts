import { fromBeats, isNormalised } from '../../../../protocol/signed-digits.js';
import { unchanged, type FrameModelOf } from '../../lib/frame/model.js';

export const normaliserModel: FrameModelOf = ({ system }) => ({
  ...unchanged(),
  // The exponent depends on how the operand was represented, so it is not compared.
  canonical: (results) => results.slice(0, -1),
  check: ({ beats, trailer }) => {
    const digits = fromBeats(system, beats).flat();
    const isZero = !digits.some(Boolean);
    if (trailer >> 12n !== BigInt(!isZero)) return 'the kind in its exponent field is wrong';
    return isZero || isNormalised(system, digits) ? undefined : 'its digits are not normalised';
  },
});
