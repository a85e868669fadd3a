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
