import { Random } from '../../../../protocol/random.js';
import { strideOf } from '../../../../protocol/signed-digits.js';
import type { Represent } from './codec.js';

/**
 * Represents values in any of their redundant forms: plainly, overshooting wherever it can, or at random.
 * The case's arguments choose, so that a replay sends the same digits.
 */
export function redundantRepresenter(args: readonly bigint[]): Represent {
  const random = new Random(String(args));
  return (system, plain) => {
    const [style = 0, ...noise] = random.bytes(plain.length + 1);
    const odds = [0, 256, 128, 32][style % 4] ?? 0;
    const stride = strideOf(system);
    const radix = 2 ** (system.digitBits - 1);
    // In radix 2j, neighbouring weights of a part differ in sign.
    const step = system.isComplex ? -1 : 1;
    const digits = [...plain];
    for (const [position, chance] of noise.entries()) {
      const later = digits.flatMap((_, index) =>
        index > position && (index - position) % stride === 0 ? index : [],
      );
      const along = (index: number): number => step ** ((index - position) / stride);
      const last = later.findLast((index) => digits[index] !== 0);
      if (last === undefined || chance >= odds) continue;
      // The later digits of a part still share one sign, so they can be taken from one more of this.
      const sign = Math.sign((digits[last] ?? 0) * along(last));
      if (Math.abs((digits[position] ?? 0) + sign) >= radix) continue;
      digits[position] = (digits[position] ?? 0) + sign;
      for (const index of later.filter((each) => each <= last))
        digits[index] =
          (digits[index] ?? 0) - sign * along(index) * (index === last ? radix : radix - 1);
    }
    return digits;
  };
}
