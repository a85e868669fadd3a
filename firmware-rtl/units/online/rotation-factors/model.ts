import { nearest, SPARE } from '../../../reference/gaussian.js';
import { referenceIsqrt } from '../../../reference/integers.js';
import type { FrameModelOf } from '../../lib/frame/model.js';

export const rotationFactorModel: FrameModelOf = ({ precision }) => ({
  errorBound: 2n,
  // The exponents are exact.
  bounds: [2n, 0n, 2n, 0n],
  reference: ([g = 0n, gExponent = 0n, h = 0n, hExponent = 0n]) => {
    const top = gExponent > hExponent ? gExponent : hExponent;
    const [x, y] = [g << (SPARE + gExponent - top), h << (SPARE + hExponent - top)];
    const length = referenceIsqrt(x * x + y * y);
    const over = (mantissa: bigint): bigint =>
      nearest((mantissa << (BigInt(precision) + 2n * SPARE)) / length, SPARE);
    return [over(g), gExponent - top, over(h), hExponent - top];
  },
});
