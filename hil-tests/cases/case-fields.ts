import { Float } from '../../host/numbers/float.js';
import { checkRounding, type RoundingOptions } from '../../host/numbers/rounding.js';
import { invalidArgument } from '../../protocol/errors.js';
import type { Rounding } from '../../protocol/float-parts.js';
import { abridge, parseInteger } from '../../protocol/integer-text.js';

/** One case as text, whichever format it came in. */
export interface CaseFields {
  readonly op?: string;
  readonly args: readonly string[];
  readonly expect?: readonly string[];
  readonly precision?: string;
  readonly rounding?: string;
}

export interface CaseOutcome {
  readonly result?: readonly string[];
  readonly cycles?: number;
  readonly error?: string;
}

export function requireCount(
  what: string,
  values: readonly string[] | undefined,
  count: number,
): void {
  if (values && values.length !== count)
    throw invalidArgument(`it needs ${count} ${what}; got ${values.length}`);
}

export function roundingOf({ precision, rounding }: CaseFields): Required<RoundingOptions> {
  return checkRounding({
    precision: precision === undefined ? undefined : Number(parseInteger(precision)),
    rounding: rounding?.trim().toLowerCase() as Rounding | undefined,
  });
}

/** For an operation that has an error bound. */
export function precisionOf(op: string, fields: CaseFields): number {
  const { precision, rounding } = roundingOf(fields);
  if (rounding === 'nearest') return precision;
  throw invalidArgument(`${op} has an error bound, and rounds only to nearest`);
}

export function showReals(values: readonly Float[], precision: number): string {
  return values
    .map((each) => abridge(String(Float.from(each, { precision: precision + 8 }))))
    .join(', ');
}
