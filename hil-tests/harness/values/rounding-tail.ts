import type { RandomWords } from '../../../protocol/random-words.js';

/**
 * The `count` bits that a rounding drops, chosen to make it hard: exactly a half or zero, or one bit
 * above or below either. That deciding bit falls anywhere, and most often last.
 */
export function roundingTail(random: RandomWords, count: number): bigint {
  if (count < 1) return 0n;
  const base = random.oneIn(4) ? 0n : 1n << BigInt(count - 1);
  if (count === 1 || random.oneIn(4)) return base;
  const bit = random.oneIn(4) ? 1n : 1n << BigInt(random.below(count - 1));
  return random.oneIn(3) ? BigInt.asUintN(count, base - bit) : base + bit;
}
