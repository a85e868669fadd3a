/** One arithmetic unit, as the device describes it. */
export interface UnitInfo {
  readonly name: string;
  /** The kind of arithmetic, such as `vlp`, `cordic`, `online` or `rcns`. */
  readonly family: string;
  /** Bits in an operand digit. */
  readonly operandBits: number;
  /** Bits in a result digit. */
  readonly resultBits: number;
  /** How many digits of each operand can wait on the device. */
  readonly operandDepth: number;
  /** How many jobs can wait on the device. */
  readonly jobDepth: number;
  /** A hash of the unit's own RTL, which is the same behind every link. */
  readonly rtlHash: string;
  /** The version of the layout of its operands and results. */
  readonly jobFormat: number;
  /** The unit's own sizes, such as `lanes`. */
  readonly parameters: Readonly<Record<string, number>>;
}
/** The job format of a unit that reports none. */
export const FIRST_JOB_FORMAT = 1;

/** What tells one unit from another, in a design and in a device's report alike. */
export type UnitIdentity = Pick<UnitInfo, 'name' | 'family' | 'parameters'>;

/** A unit's name less any final number, which tells two of a kind apart. */
export const kindOf = (name: string): string => name.replace(/\d+$/, '');

/** The start of a kind's name, as in `rcns` for `rcns_fir`. */
export const familyOf = (kind: string): string => kind.replace(/_.*/, '');
