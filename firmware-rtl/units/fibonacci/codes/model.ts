import type { FrameModelOf } from '../../lib/frame/model.js';

export const fibonacciModel: FrameModelOf = ({ operator: code, precision }, op) => {
  const bodyBits = precision - 1;
  /** The weights of the bits below the sign, lowest first. */
  const weights = [1n, 2n];
  while (weights.length < bodyBits) weights.push((weights.at(-1) ?? 0n) + (weights.at(-2) ?? 0n));
  const max = weights.reduce((sum, weight) => sum + weight);
  const min = code === 'twos' ? -max - 1n : -max;
  const signBit = 1n << BigInt(bodyBits);

  const valueOf = (bits: bigint): bigint => {
    const body = weights.reduce(
      (sum, weight, position) => sum + weight * ((bits >> BigInt(position)) & 1n),
      0n,
    );
    if (bits < signBit) return body;
    return code === 'sign' ? -body : body + min;
  };
  const codeOf = (value: bigint): bigint => {
    let rest = value >= 0n ? value : code === 'sign' ? -value : value - min;
    let text = weights
      .toReversed()
      .map((weight) => (rest >= weight ? ((rest -= weight), '1') : '0'))
      .join('');
    while (op === 'maximum' && text.includes('100')) text = text.replace('100', '011');
    return BigInt(`0b${Number(value < 0n)}${text}`);
  };

  return {
    reference: ([x = 0n, y = 0n]) => {
      const value = op === 'encode' ? x : op === 'negate' ? -valueOf(x) : valueOf(x) + valueOf(y);
      if (value > max || value < min) return [0n, value, 1n];
      const inverted = x ^ (code === 'sign' ? signBit : 2n * signBit - 1n);
      return [op === 'negate' && code !== 'twos' ? inverted : codeOf(value), value, 0n];
    },
  };
};
