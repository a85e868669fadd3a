/** One arithmetic unit, as the device describes it. */
export interface UnitInfo {
  readonly name: string;
  readonly family: string;
  /** Bits in an operand digit and in a result digit. */
  readonly operandBits: number;
  readonly resultBits: number;
  /** How many digits of each operand, and how many jobs, can wait on the device. */
  readonly operandDepth: number;
  readonly jobDepth: number;
  /** A hash of the unit's own RTL, which is the same behind every link. */
  readonly rtlHash: string;
  /** The version of the layout of its operands and results. */
  readonly jobFormat: number;
  /** The unit's own sizes, such as `lanes`. */
  readonly parameters: Readonly<Record<string, number>>;
}
