import { checkRounding, type RoundingOptions } from '../../host/numbers/rounding.js';
import { invalidArgument } from '../../protocol/errors.js';
import type { Rounding } from '../../protocol/float-parts.js';
import { parseInteger } from '../../protocol/integer-text.js';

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

/** What is wrong with a result, if it disagrees with the reference or with what the case expects. */
export function disagreement<T>(
  found: T,
  { reference, expected }: { readonly reference: T; readonly expected?: T },
  agrees: (wanted: T) => boolean,
  show: (value: T) => string,
  tolerance?: string,
): string | undefined {
  const [source, wanted] = agrees(reference)
    ? ['the case expects', expected]
    : ['the reference gives', reference];
  if (wanted === undefined || agrees(wanted)) return undefined;
  return `it gave ${show(found)} but ${source} ${show(wanted)}${tolerance ? `, give or take ${tolerance}` : ''}`;
}
