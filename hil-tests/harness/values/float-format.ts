// Single floats of one format, and the parts from which hard cases are built.

import { roundToFormat, FRACTION_BITS } from '../../../firmware-rtl/units/user/core/value-bits.js';
import type { FloatType } from '../../../firmware-rtl/units/user/core/value-types.js';
import type { RandomWords } from '../../../protocol/random-words.js';

const POWERS = Float64Array.from({ length: 2048 }, (_, index) => 2 ** (index - 1024));
const view = new DataView(new ArrayBuffer(8));

/** 2^exponent, for an exponent from -1024 to 1023. */
export const twoTo = (exponent: number): number => POWERS[exponent + 1024] as number;

/** value * 2^exponent, in two steps, since the power alone may be no double. */
export function scaled(value: number, exponent: number): number {
  const bounded = Math.max(-2046, Math.min(2046, exponent));
  return value * twoTo(bounded >> 1) * twoTo(bounded - (bounded >> 1));
}

/** floor(log2 |value|) of a normal double; -1023 for a lesser one. */
export function exponentOf(value: number): number {
  view.setFloat64(0, value);
  return ((view.getUint16(0) >> 4) & 0x7ff) - 1023;
}

/** Where a result is to fall: it keeps `kept` bits, the last of which is worth 2^ulp. */
export interface Placement {
  readonly kept: number;
  readonly ulp: number;
}

export class FloatFormat {
  /** The exponent of the ulp of subnormals, and of the greatest finite values. */
  readonly minUlp: number;
  readonly maxUlp: number;

  /** `precision` counts the hidden bit, and 2^maxExponent is the greatest finite power of two. */
  constructor(
    readonly precision: number,
    readonly maxExponent: number,
    readonly random: RandomWords,
  ) {
    this.minUlp = 2 - maxExponent - precision;
    this.maxUlp = maxExponent + 1 - precision;
  }

  static of(bits: FloatType['bits'], random: RandomWords): FloatFormat {
    const fractionBits = FRACTION_BITS[bits];
    return new FloatFormat(fractionBits + 1, 2 ** (bits - fractionBits - 2) - 1, random);
  }

  /** An integer of exactly `bits` bits: noise, or sparse, or nearly all ones, or with a run. */
  significand(bits = this.precision): number {
    const { random } = this;
    const top = twoTo(bits - 1);
    const span = random.below(bits);
    switch (random.below(12)) {
      case 0:
        return top + Math.floor(twoTo(span - 1));
      case 1:
        return top + random.bits(span);
      case 2:
        return 2 * top - 1 - random.bits(span);
      case 3:
        return 2 * top - twoTo(span);
      case 4:
        return top + (twoTo(span) - twoTo(random.below(span + 1)));
      case 5:
        return top + random.bits(span) * twoTo(bits - 1 - span);
      default:
        return top + random.bits(bits - 1);
    }
  }

  oddSignificand(bits: number): number {
    const significand = this.significand(bits);
    return significand + 1 - (significand % 2);
  }

  /** The exponent of a normal value's ulp: anywhere, or for a value near 1, or near an end of the range. */
  anyUlp(): number {
    const { random, precision, minUlp, maxUlp } = this;
    switch (random.below(8)) {
      case 0:
        return minUlp + random.lowBelow(precision + 2);
      case 1:
        return maxUlp - random.lowBelow(precision + 2);
      case 2:
      case 3:
      case 4:
        return random.between(-5, 7) - precision;
      default:
        return random.between(minUlp, maxUlp);
    }
  }

  /** A place for a result, which is subnormal one time in three. */
  placement(): Placement {
    const { random, precision } = this;
    if (!random.oneIn(3)) return { kept: precision, ulp: this.anyUlp() };
    const lost = random.oneIn(2) ? random.below(precision - 1) : random.lowBelow(4);
    return { kept: precision - 1 - lost, ulp: this.minUlp };
  }

  /** A positive finite value. */
  magnitude(): number {
    const { random, precision } = this;
    if (random.oneIn(8))
      return scaled(this.significand(random.between(1, precision - 1)), this.minUlp);
    return scaled(this.significand(), this.anyUlp());
  }

  /** The exponent of a value's ulp. */
  ulpOf(value: number): number {
    return Math.max(this.minUlp, exponentOf(value) + 1 - this.precision);
  }

  /** A positive value, or one up to two ulps from it. */
  nudged(value: number): number {
    const steps = this.random.below(3) - this.random.below(3);
    // Below a power of two, the ulp is half as large.
    return value + scaled(steps, this.ulpOf(steps < 0 ? value * (1 - 2 ** -53) : value));
  }
}

/** The special values of a format, with those first whose pairs a float unit most often gets wrong. */
export function floatCorners(bits: FloatType['bits'], format: FloatFormat): number[] {
  const { precision, minUlp, maxUlp, maxExponent } = format;
  const [tiny, epsilon] = [scaled(1, minUlp), twoTo(1 - precision)];
  const [minNormal, max] = [twoTo(1 - maxExponent), scaled(twoTo(precision) - 1, maxUlp)];
  const sizes = [
    ...[0, 1, Infinity, NaN, tiny, max, minNormal, minNormal - tiny, 0.5, 2],
    ...[1 + epsilon, 1 - epsilon / 2, 1.5, 3 * tiny, epsilon / 2, 2 - epsilon, 0.5 - epsilon / 4],
    ...[twoTo(maxExponent), scaled(0.5, maxUlp), minNormal + tiny, minNormal / 2, 2.5, 3],
    ...[precision - 1, 15, 16, 31, 32, 63, 64].map(twoTo),
  ].map((size) => roundToFormat(bits, size));
  return [...new Set(sizes)].flatMap((size) => (Number.isNaN(size) ? [size] : [size, -size]));
}
