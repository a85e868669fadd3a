// A CORDIC unit's constants, as integers scaled by 2^bits.

/** Extra bits while a constant is computed, so that truncations stay below its last place. */
const SPARE_BITS = 32;

/** The inverse of a constant scale factor is right to this many bits below a word's last. */
export const GAIN_GUARD_BITS = 3;

const rounded = (scaled: bigint): bigint =>
  (scaled + (1n << BigInt(SPARE_BITS - 1))) >> BigInt(SPARE_BITS);

function arctangentOfInverse(n: bigint, bits: number): bigint {
  let sum = 0n;
  for (let power = (1n << BigInt(bits)) / n, odd = 1n; power !== 0n; power /= -n * n, odd += 2n) {
    sum += power / odd;
  }
  return sum;
}

/** atan(2^-index). */
export function stepAngle(index: number, bits: number): bigint {
  const wide = bits + SPARE_BITS;
  return rounded(
    index === 0
      ? arctangentOfInverse(2n, wide) + arctangentOfInverse(3n, wide)
      : arctangentOfInverse(1n << BigInt(index), wide),
  );
}

export function scaledPi(bits: number): bigint {
  return stepAngle(0, bits + 2);
}

/** K^2, where K is the scale factor of one microrotation by atan(2^-index) for each index. */
export function squaredGain(indices: readonly number[], bits: number): bigint {
  const one = 1n << BigInt(bits + SPARE_BITS);
  return rounded(indices.reduce((gain, index) => gain + (gain >> BigInt(2 * index)), one));
}

/** 1 + 2^-shift, or 1 - 2^-shift. */
export interface Factor {
  readonly shift: number;
  readonly negative: boolean;
}

/** Few factors whose product is 1 / K for those microrotations, to within 2^-accuracy. */
export function inverseGainFactors(indices: readonly number[], accuracy: number): Factor[] {
  const bits = accuracy + SPARE_BITS;
  const one = 1n << BigInt(bits);
  const offOne = (square: bigint): bigint => (square < one ? one - square : square - one);
  const times = (value: bigint, { shift, negative }: Factor): bigint =>
    value + (negative ? -1n : 1n) * (value >> BigInt(shift));
  const candidates = Array.from({ length: accuracy + 1 }, (_, index) =>
    [true, false].map((negative) => ({ shift: index + 1, negative })),
  ).flat();

  const factors: Factor[] = [];
  for (let square = squaredGain(indices, bits); offOne(square) > one >> BigInt(accuracy - 1);) {
    const best = candidates
      .map((factor) => ({ factor, square: times(times(square, factor), factor) }))
      .reduce((least, each) => (offOne(each.square) < offOne(least.square) ? each : least));
    factors.push(best.factor);
    square = best.square;
  }
  return factors;
}
