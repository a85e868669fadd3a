import type { RecordUnit } from '../../firmware-rtl/units/lib/frame/rtl.js';
import type { ArgumentRange } from '../../protocol/ranges.js';
import type { DigitSystem } from '../../protocol/signed-digits.js';
import type { Answer, Question } from './records.js';

/** Gives other digits of the same value. The driver spells plainly, and the harness in many ways. */
export type Respell = (system: DigitSystem, digits: number[]) => number[];

/** How integers become a job for one operation of a unit, and come back from it. */
export interface Call {
  readonly args: readonly ArgumentRange[];
  /** Arguments that follow those, once for each record of the job. */
  readonly repeated?: readonly ArgumentRange[];
  question(args: readonly bigint[], respell: Respell): Question;
  read(answers: readonly Answer[]): bigint[];
}

/** A unit's calls by name. That of a unit with only one is empty. */
export type Calls = (unit: RecordUnit) => Record<string, Call>;

export const precisionOf = ({ parameters }: RecordUnit): number => parameters.precision ?? 0;

export const signedRanges = (count: number, bits: number): ArgumentRange[] =>
  Array<ArgumentRange>(count).fill({ bits, signed: true });

export function rangesFor({ args, repeated = [] }: Call, records: number): ArgumentRange[] {
  return [...args, ...Array<readonly ArgumentRange[]>(records).fill(repeated).flat()];
}
