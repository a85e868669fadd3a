/** A redundant number system. On a wire, a digit is its sign bit and then its magnitude. */
export interface DigitSystem {
  /** The radix is 2^radixBits, times j if the system is complex. */
  readonly radixBits: number;
  readonly isComplex: boolean;
  readonly digitBits: number;
}

/** Digits from -(radix - 1) to radix - 1, for a radix that is a power of two. */
export function realSystem(radix: number): DigitSystem {
  const radixBits = Math.log2(radix);
  return { radixBits, isComplex: false, digitBits: radixBits + 1 };
}

export const RADIX_2 = realSystem(2);

/** Digits -3 to 3. Even positions are real and odd ones imaginary; each half has radix -4. */
export const RADIX_2J: DigitSystem = { radixBits: 1, isComplex: true, digitBits: 3 };

/** A real part and an imaginary one. */
export type Parts = readonly [bigint, bigint];

/** How many positions apart two neighbouring digits of one part are. */
export const strideOf = ({ isComplex }: DigitSystem): number => (isComplex ? 2 : 1);

/** The part that the digit of weight radix^-position belongs to, and the sign of that weight. */
function weightOf({ isComplex }: DigitSystem, position: number): { part: 0 | 1; sign: number } {
  const turn = isComplex ? position & 3 : 0;
  return { part: turn % 2 ? 1 : 0, sign: turn === 1 || turn === 2 ? -1 : 1 };
}

/** The value times j^turns. */
export function turned([re, im]: Parts, turns: number): Parts {
  const [along, across] = turns & 1 ? [-im, re] : [re, im];
  return turns & 2 ? [-along, -across] : [along, across];
}

/** The digits of a fraction whose parts count units of the last place, truncated. */
export function encodeDigits(system: DigitSystem, parts: Parts, count: number): number[] {
  const stride = strideOf(system);
  const digits = Array<number>(count).fill(0);
  for (let last = count; last > count - stride; last--) {
    const value = parts[weightOf(system, last).part];
    const magnitude = (value < 0n ? -value : value) >> BigInt(count - last);
    const radix = 2 ** (system.digitBits - 1);
    const text = magnitude.toString(radix);
    if (stride * (text.length - 1) >= last) throw new RangeError('the value is not a fraction');
    for (let index = 0; index < text.length; index++) {
      const position = last - stride * (text.length - 1 - index);
      const sign = weightOf(system, position).sign * (value < 0n ? -1 : 1);
      digits[position - 1] = sign * parseInt(text.charAt(index), radix) + 0;
    }
  }
  return digits;
}

/** What digits from position `first` on are worth, in units of their last place. */
export function valueOf(system: DigitSystem, digits: readonly number[], first = 1): Parts {
  const parts: [bigint, bigint] = [0n, 0n];
  digits.forEach((digit, index) => {
    const { part, sign } = weightOf(system, first + index);
    parts[part] += BigInt(sign * digit) << BigInt(system.radixBits * (digits.length - 1 - index));
  });
  return parts;
}

export function digitCode({ digitBits }: DigitSystem, digit: number): number {
  return digit < 0 ? 2 ** (digitBits - 1) - digit : digit;
}

/** Digit strings side by side, the first in the highest bits: one number for each position. */
export function toBeats(system: DigitSystem, lanes: readonly (readonly number[])[]): number[] {
  const scale = 2 ** system.digitBits;
  return (lanes[0] ?? []).map((_, position) =>
    lanes.reduce((beat, lane) => beat * scale + digitCode(system, lane[position] ?? 0), 0),
  );
}

export function fromBeats(system: DigitSystem, beats: readonly number[], count = 1): number[][] {
  const scale = 2 ** system.digitBits;
  return Array.from({ length: count }, (_, lane) => {
    const below = scale ** (count - 1 - lane);
    return beats.map((beat) => {
      const code = Math.floor(beat / below) % scale;
      return code < scale / 2 ? code : scale / 2 - code;
    });
  });
}

/** Whether the first digits rule out a shorter representation of the same value. */
export function isNormalised(system: DigitSystem, digits: readonly number[]): boolean {
  const [lead = 0, next = 0] = [digits[0], digits[strideOf(system)]];
  return Math.abs(lead) > 1 || (lead !== 0 && lead * next * (system.isComplex ? -1 : 1) >= 0);
}
