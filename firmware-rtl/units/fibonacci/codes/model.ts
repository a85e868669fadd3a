import type { FrameModelOf } from '../../lib/frame/model.js';

export const fibonacciModel: FrameModelOf = ({ operator: code, precision }, op) => {
  const bodyBits = precision - 1;
  /** Lowest first. */
  const weights = [1n, 2n];
  while (weights.length < bodyBits) weights.push((weights.at(-1) ?? 0n) + (weights.at(-2) ?? 0n));
  const most = weights.reduce((sum, weight) => sum + weight);
  const least = code === 'twos' ? -most - 1n : -most;
  const signBit = 1n << BigInt(bodyBits);

  const valueOf = (bits: bigint): bigint => {
    const body = weights.reduce(
      (sum, weight, place) => sum + weight * ((bits >> BigInt(place)) & 1n),
      0n,
    );
    if (bits < signBit) return body;
    return code === 'sign' ? -body : body + least;
  };
  const codeOf = (value: bigint): bigint => {
    let rest = value >= 0n ? value : code === 'sign' ? -value : value - least;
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
      if (value > most || value < least) return [0n, value, 1n];
      const inverted = x ^ (code === 'sign' ? signBit : 2n * signBit - 1n);
      return [op === 'negate' && code !== 'twos' ? inverted : codeOf(value), value, 0n];
    },
  };
};
