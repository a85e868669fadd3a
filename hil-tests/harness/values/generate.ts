import { fromBits } from '../../../firmware-rtl/units/user/core/value-bits.js';
import type {
  Value,
  Values,
  ValueType,
  ValueTypes,
} from '../../../firmware-rtl/units/user/core/value-types.js';
import { RandomWords } from '../../../protocol/random-words.js';

/** An endless source of cases for a core's inputs. */
export function inputGenerator(types: ValueTypes, seed: string): () => Values {
  const random = new RandomWords(seed);
  const noise = (bits: number): bigint => {
    let value = 0n;
    for (let done = 0; done < bits; done += 32) value = (value << 32n) | BigInt(random.word());
    return BigInt.asUintN(bits, value);
  };
  const draw = (type: ValueType): Value => {
    if (type.kind === 'float') return fromBits(type, noise(type.bits));
    if (type.kind === 'integer') {
      return type.least + (noise(1 + random.below(type.bits)) % (type.most - type.least + 1n));
    }
    const length = type.least + random.below((type.most ?? type.least + 63) - type.least + 1);
    return Uint8Array.from({ length }, () => random.below(256));
  };
  return () => Object.fromEntries(Object.entries(types).map(([name, type]) => [name, draw(type)]));
}
