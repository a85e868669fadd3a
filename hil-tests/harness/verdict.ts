import { digitFault, numberOf, type DigitFormat } from '../../firmware-rtl/units/lib/codec.js';
import { listOf, type JudgedLayout, type Verdict } from '../../firmware-rtl/units/lib/operation.js';
import { compare, withFault } from '../../firmware-rtl/units/lib/verdict.js';
import { messageOf } from '../../protocol/errors.js';
import { formatInteger } from '../../protocol/integer-text.js';

export function signedDigit(code: number, { resultBits, signed }: DigitFormat): number {
  return signed && code >= 2 ** (resultBits - 1) ? code - 2 ** resultBits : code;
}

/** Judges the digits that a job gave, and finds the first that cannot lead to a right value. */
export function judge(
  codes: Float64Array,
  format: DigitFormat,
  layout: JudgedLayout,
  expected: readonly bigint[],
  bound: bigint,
): Verdict {
  const unreadable = (fault: string): Verdict => ({ results: [], error: 0n, fault });
  try {
    if (layout.judge) return layout.judge(codes, expected);
    if (layout.decode) return compare(listOf(layout.decode(codes)), expected, bound);
  } catch (error) {
    return unreadable(`its result digits cannot be read: ${messageOf(error)}`);
  }
  const { resultLengths = [codes.length], finish = (...numbers: bigint[]) => numbers } = layout;
  const malformed = digitFault(codes, format, resultLengths);
  if (malformed) return unreadable(malformed);

  const numbers: bigint[] = [];
  let strayDigit: string | undefined;
  let start = 0;
  for (const [index, length] of resultLengths.entries()) {
    const part = codes.subarray(start, start + length);
    const number = numberOf(part, format);
    const target = layout.finish ? undefined : expected[index];
    const allowed =
      layout.allowed?.(...numbers) ??
      (target === undefined ? undefined : ([target - bound, target + bound] as const));
    if (allowed && (number < allowed[0] || number > allowed[1])) {
      strayDigit ??= describeStrayDigit(part, format, allowed, start, codes.length);
    }
    numbers.push(number);
    start += length;
  }

  return withFault(compare(listOf(finish(...numbers)), expected, bound), strayDigit);
}

/**
 * With signed digits, a digit can differ from the expected one and still be right. It is wrong only
 * when no digits after it could bring the number into the allowed range.
 */
function describeStrayDigit(
  codes: Float64Array,
  format: DigitFormat,
  [min, max]: readonly [bigint, bigint],
  offset: number,
  total: number,
): string {
  const radixBits = format.resultBits - Number(format.signed);
  const weightAfter = (count: number): bigint => BigInt(radixBits * (codes.length - count));
  /** The values of the first `count` digits from which the range is still in reach. */
  const reachable = (count: number): [bigint, bigint] => {
    const shift = weightAfter(count);
    return [min >> shift, format.signed ? -(-max >> shift) : max >> shift];
  };
  const prefix = (count: number): bigint => numberOf(codes.subarray(0, count), format);
  const canRecover = (count: number): boolean => {
    const [low, high] = reachable(count);
    return prefix(count) >= low && prefix(count) <= high;
  };
  if (!canRecover(0)) return `no ${codes.length} result digits can encode the right value`;

  let [good, bad] = [0, codes.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    if (canRecover(middle)) good = middle;
    else bad = middle;
  }
  const largest = (1n << BigInt(radixBits)) - 1n;
  const clamp = (digit: bigint): bigint =>
    digit > largest
      ? largest
      : digit < (format.signed ? -largest : 0n)
        ? format.signed
          ? -largest
          : 0n
        : digit;
  const [low = 0n, high = 0n] = reachable(bad).map((value) =>
    clamp(value - (prefix(good) << BigInt(radixBits))),
  );
  const right =
    low === high ? formatInteger(low) : `${formatInteger(low)} to ${formatInteger(high)}`;
  const got = formatInteger(BigInt(signedDigit(codes[good] ?? 0, format)));
  return `result digit ${offset + bad} of ${total} is ${got}, and only ${right} can lead to the right value`;
}
