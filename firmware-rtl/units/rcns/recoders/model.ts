import { fromBeats, RADIX_2J } from '../../../../protocol/signed-digits.js';
import { unchanged, type FrameModelOf } from '../../lib/frame/model.js';

export const narrowingModel: FrameModelOf = () => ({
  ...unchanged(),
  check: ({ beats }) => {
    const digits = fromBeats(RADIX_2J, beats).flat();
    return digits.some((digit) => Math.abs(digit) > 2) ? 'a digit is beyond 2' : undefined;
  },
});
