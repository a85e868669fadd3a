import { bitLength } from '../../protocol/bits.js';

export interface Scaled {
  readonly mantissa: bigint;
  readonly exponent: number;
}

/** 5^power between low and high times 2^exponent, each of about `bits` bits; equal while it fits. */
function powerOfFive(power: number, bits: number): { low: bigint; high: bigint; exponent: number } {
  let [low, high, exponent] = [1n, 1n, 0];
  for (const bit of power.toString(2)) {
    const factor = bit === '1' ? 5n : 1n;
    [low, high, exponent] = [low * low * factor, high * high * factor, 2 * exponent];
    const excess = bitLength(high) - bits;
    if (excess > 0)
      [low, high, exponent] = [
        low >> BigInt(excess),
        (high >> BigInt(excess)) + 1n,
        exponent + excess,
      ];
  }
  return { low, high, exponent };
}

/**
 * mantissa * 10^power, to more than `bits` bits. The last bit is a sticky bit, so
 * rounding it to `bits` bits is correct. The cost follows from `bits`, however large the power.
 */
export function timesPowerOfTen(mantissa: bigint, power: number, bits: number): Scaled {
  const kept = bits + 2;
  for (let working = kept + 128; ; working *= 2) {
    const five = powerOfFive(Math.abs(power), working);
    const extra = power < 0 ? Math.max(0, working + bitLength(five.high) - bitLength(mantissa)) : 0;
    const wide = mantissa << BigInt(extra);
    const [low, high] =
      power < 0
        ? [wide / five.high, (wide + five.low - 1n) / five.low]
        : [mantissa * five.low, mantissa * five.high];
    const exponent = power + (power < 0 ? -five.exponent - extra : five.exponent);
    if (low === high) return { mantissa: low, exponent };
    // The true value is strictly between the two, so it is enough that they agree on what is kept.
    const dropped = bitLength(low) - kept;
    const head = low >> BigInt(dropped);
    if (head === (high - 1n) >> BigInt(dropped))
      return { mantissa: (head << 1n) | 1n, exponent: exponent + dropped - 1 };
  }
}
