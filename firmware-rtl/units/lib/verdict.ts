import { magnitude } from '../../../protocol/bits.js';
import { abridge, formatInteger } from '../../../protocol/integer-text.js';
import type { Verdict } from './operation.js';

export function showValues(values: readonly bigint[]): string {
  return values.map((value) => abridge(formatInteger(value))).join(', ');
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
