import { GUARD_BITS, roundOff } from '../../../reference/gaussian.js';
import { referenceIsqrt } from '../../../reference/integers.js';
import type { FrameModelOf } from '../../lib/frame/model.js';

export const rotationFactorModel: FrameModelOf = ({ precision }) => ({
  errorBound: 2n,
  // The exponents are exact.
  bounds: [2n, 0n, 2n, 0n],
  reference: ([g = 0n, gExponent = 0n, h = 0n, hExponent = 0n]) => {
    const exponent = gExponent > hExponent ? gExponent : hExponent;
    const x = g << (GUARD_BITS + gExponent - exponent);
    const y = h << (GUARD_BITS + hExponent - exponent);
    const length = referenceIsqrt(x * x + y * y);
    const overLength = (mantissa: bigint): bigint =>
      roundOff((mantissa << (BigInt(precision) + 2n * GUARD_BITS)) / length, GUARD_BITS);
    return [overLength(g), gExponent - exponent, overLength(h), hExponent - exponent];
  },
});
