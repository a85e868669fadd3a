import { magnitude } from '../../host/numbers/bits.js';
import { abridge, formatInteger } from '../../host/numbers/integer-text.js';
import { OnTheFlyConverter } from '../../host/numbers/on-the-fly.js';
import { fromDigits } from '../../host/numbers/packing.js';
import { messageOf } from '../../protocol/errors.js';
import { listOf, type JobLayout } from './description.js';

export interface DigitFormat {
  readonly resultBits: number;
  readonly signed: boolean;
}

export interface Verdict {
  readonly results: readonly bigint[];
  /** The largest distance of a result from the reference. */
  readonly error: bigint;
  /** What is wrong, if anything. */
  readonly fault?: string;
}

export function showValues(values: readonly bigint[]): string {
  return values.map((value) => abridge(formatInteger(value))).join(', ');
}

export function signedDigit(code: number, { resultBits, signed }: DigitFormat): number {
  return signed && code >= 2 ** (resultBits - 1) ? code - 2 ** resultBits : code;
}

/** Judges the digits that a job gave, and finds the first that cannot lead to a right value. */
export function judge(
  codes: Float64Array,
  format: DigitFormat,
  layout: JobLayout,
  expected: readonly bigint[],
  bound: bigint,
): Verdict {
  if (layout.decode) {
    try {
      return compare(listOf(layout.decode(codes)), expected, bound);
    } catch (error) {
      return {
        results: [],
        error: 0n,
        fault: `its result digits cannot be read: ${messageOf(error)}`,
      };
    }
  }
  const { resultLengths = [codes.length], finish = (...numbers: bigint[]) => numbers } = layout;
  const wantedLength = resultLengths.reduce((sum, length) => sum + length, 0);
  const unreadable = (fault: string): Verdict => ({ results: [], error: 0n, fault });
  if (codes.length !== wantedLength)
    return unreadable(`it gave ${codes.length} result digits, not ${wantedLength}`);
  const outsider = format.signed ? codes.indexOf(2 ** (format.resultBits - 1)) : -1;
  if (outsider >= 0)
    return unreadable(
      `result digit ${outsider + 1} is minus the radix, which is outside the digit set`,
    );

  const numbers: bigint[] = [];
  let strayDigit: string | undefined;
  let start = 0;
  for (const [index, length] of resultLengths.entries()) {
    const part = codes.subarray(start, start + length);
    const number = valueOf(part, format);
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

  return compare(listOf(finish(...numbers)), expected, bound, strayDigit);
}

function compare(
  results: readonly bigint[],
  expected: readonly bigint[],
  bound: bigint,
  strayDigit?: string,
): Verdict {
  const distances = results.map((result, index) => magnitude(result - (expected[index] ?? result)));
  const error = distances.reduce((worst, distance) => (distance > worst ? distance : worst), 0n);
  const wrong = error > bound || results.length !== expected.length;
  const allowance = bound > 0n ? `, give or take ${bound}` : '';
  const difference = wrong
    ? `it gave ${showValues(results)} but the reference gives ${showValues(expected)}${allowance}`
    : undefined;
  return {
    results,
    error,
    fault: [difference, strayDigit].filter(Boolean).join('; ') || undefined,
  };
}

function valueOf(codes: Float64Array, { resultBits, signed }: DigitFormat): bigint {
  if (!signed) return fromDigits(codes, resultBits);
  const converter = new OnTheFlyConverter(resultBits - 1, codes.length);
  converter.push(codes);
  return converter.value();
}

/**
 * With signed digits, a digit can differ from the expected one and still be right. It is wrong only
 * when no digits after it could bring the number into the allowed range.
 */
function describeStrayDigit(
  codes: Float64Array,
  format: DigitFormat,
  [least, most]: readonly [bigint, bigint],
  offset: number,
  total: number,
): string {
  const radixBits = format.resultBits - Number(format.signed);
  const weightAfter = (count: number): bigint => BigInt(radixBits * (codes.length - count));
  /** The values of the first `count` digits from which the range is still in reach. */
  const reachable = (count: number): [bigint, bigint] => {
    const shift = weightAfter(count);
    return [least >> shift, format.signed ? -(-most >> shift) : most >> shift];
  };
  const prefix = (count: number): bigint => valueOf(codes.subarray(0, count), format);
  const canRecover = (count: number): boolean => {
    const [low, high] = reachable(count);
    return prefix(count) >= low && prefix(count) <= high;
  };
  if (!canRecover(0)) return `no ${codes.length} result digits can spell the right value`;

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
