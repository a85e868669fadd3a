import { magnitude } from '../../protocol/bits.js';
import { messageOf } from '../../protocol/errors.js';
import { abridge, formatInteger } from '../../protocol/integer-text.js';
import { OnTheFlyConverter } from '../../protocol/on-the-fly.js';
import { fromDigits } from '../../protocol/packing.js';
import { listOf, type JobLayout } from './description.js';

export interface DigitFormat {
  readonly resultBits: number;
  readonly signed: boolean;
}

export interface Verdict {
  readonly results: readonly bigint[];
  /** The largest distance of a result from the reference; for a network, as a percentage of its bound. */
  readonly error: bigint;
  /** What is wrong, if anything. */
  readonly fault?: string;
  /** How far each result may be from the reference, where they differ in that. */
  readonly bounds?: readonly bigint[];
  /** The reference allows any value for a result, so the case only had to end. */
  readonly unchecked?: boolean;
}

/** The layout of one of our own units, whose results may need more than one bound to judge them. */
export interface JudgedLayout extends JobLayout {
  /** Instead of `decode`: reads the result digits, and judges them too. */
  readonly judge?: (digits: Float64Array, expected: readonly bigint[]) => Verdict;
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
  const wantedLength = resultLengths.reduce((sum, length) => sum + length, 0);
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

  return withFault(compare(listOf(finish(...numbers)), expected, bound), strayDigit);
}

/** With `bounds`, each result has its own, and its distance is scaled to make that one count as `bound`. */
export function compare(
  results: readonly bigint[],
  expected: readonly bigint[],
  bound: bigint,
  bounds?: readonly bigint[],
): Verdict {
  const errors = results.slice(0, expected.length).map((result, index) => {
    const [distance, own] = [magnitude(result - (expected[index] as bigint)), bounds?.[index]];
    if (own === undefined || distance === 0n) return distance;
    return own === 0n ? bound + distance : (distance * bound + own - 1n) / own;
  });
  const error = errors.reduce((worst, each) => (each > worst ? each : worst), 0n);
  const isRight = error <= bound && results.length === expected.length;
  const allowance = bound > 0n ? `, give or take ${bounds?.join(', ') ?? bound}` : '';
  const fault = isRight
    ? undefined
    : `it gave ${showValues(results)} but the reference gives ${showValues(expected)}${allowance}`;
  return { results, error, fault, bounds };
}

/** The verdict with one more thing wrong, if there is one. */
export function withFault(verdict: Verdict, fault: string | undefined): Verdict {
  return fault ? { ...verdict, fault: [verdict.fault, fault].filter(Boolean).join('; ') } : verdict;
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
