import type { ArgumentRange } from '../../../protocol/ranges.js';
import type { UnitIdentity, UnitInfo } from '../../../protocol/unit-info.js';

/** A job as the unit sees it, and how to read what comes back. */
export interface JobLayout {
  /** Operand digits, most significant first. */
  readonly x: ArrayLike<number>;
  readonly y?: ArrayLike<number>;
  /** y is loaded whole before x is read, so the on-line delay counts x's digits alone. */
  readonly loadsY?: boolean;
  readonly precision?: number;
  /** The result's digits encode numbers of these lengths. Default: one number, of any length. */
  readonly resultLengths?: readonly number[];
  /** Turns the numbers of `resultLengths` into the operation's results. Default: they are the results. */
  readonly finish?: (...numbers: bigint[]) => bigint | readonly bigint[];
  /** Instead of `resultLengths` and `finish`: turns result digits that encode no plain number into the results. */
  readonly decode?: (digits: Float64Array) => bigint | readonly bigint[];
  /** With `finish`: the least and greatest right value of the next number, given those before it. */
  readonly allowed?: (...earlier: bigint[]) => readonly [bigint, bigint];
  /** The job fails its check if it works for more cycles than this. */
  readonly maxCycles?: number;
  /** It fails unless it works for just that many, under stalls too. This tests `stalled_o`. */
  readonly exactCycles?: boolean;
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

/** How the arguments of one operation become a job. */
export interface OperationCodec {
  /** What the unit gets on `job_operation_i`, from 1 to 255. Default 1. */
  readonly code?: number;
  /** The range of each argument. */
  readonly args: readonly ArgumentRange[] | ((unit: UnitInfo) => readonly ArgumentRange[]);
  /** @internal Arguments that follow `args`, from once to `maxCount` times. */
  readonly repeated?: { readonly args: readonly ArgumentRange[]; readonly maxCount: number };
  /** Default: the first argument is x and the second y, in as many digits as the longer needs. */
  readonly layout?: (args: bigint[], unit: UnitInfo) => JobLayout;
  /** Whether this unit of the family has the operation. Default: all do. */
  readonly offeredBy?: (unit: UnitInfo) => boolean;
}

/** What one operation must give, and where to look for its faults. */
export interface OperationModel {
  /** The right results, worked out in software. */
  readonly reference: (...args: bigint[]) => bigint | readonly bigint[];
  /** How far a result may be from the reference. Default 0. */
  readonly errorBound?: bigint;
  /** Given j + onlineDelay digits of each operand, the unit gives j result digits. */
  readonly onlineDelay?: number;
  /** Arguments for the check of the on-line delay, where not just any will do. */
  readonly onlineArgs?: readonly bigint[];
  /** Moves generated arguments to where they are allowed, or find more, if ranges cannot say where. */
  readonly adjust?: (args: readonly bigint[]) => readonly bigint[];
  /** Arguments to try besides the generated ones. */
  readonly corners?: (unit: UnitInfo) => readonly (readonly bigint[])[];
  /** @internal In place of the usual comparison with the reference. */
  readonly judge?: (results: bigint[], expected: readonly bigint[], args: bigint[]) => Verdict;
}

/** One operation of a unit, with all that the harness needs to run it and check it. */
export interface Operation extends OperationCodec, OperationModel {}

/** All that the driver knows of a unit. docs/development.md says how to write one. */
export interface Codec {
  /** The names that a preset's `operators` may give the unit. Each starts with its family. */
  readonly kinds?: readonly string[];
  /** Whether a device's unit is this one. Default: whether it is of one of the `kinds`. */
  readonly serves?: (unit: UnitIdentity) => boolean;
  /** The version of the layout of its jobs. `operations` must also serve every earlier one. Default 1. */
  readonly jobFormat?: number;
  /** Why the unit's jobs are not laid out as this codec's are, if its sizes say so. */
  readonly misfit?: (unit: UnitInfo) => string | undefined;
  readonly signedDigits?: boolean;
  /** What `call` and case files reach, by name. */
  operations(unit: UnitInfo): Readonly<Record<string, OperationCodec>>;
}

/** What a unit must do. It is written apart from the unit's RTL and its codec. */
export interface Model extends Pick<FamilyDescription, 'badJobs'> {
  operations(unit: UnitInfo): Readonly<Record<string, OperationModel>>;
}

/** A job that the unit must refuse. */
export interface BadJob extends Pick<JobLayout, 'x' | 'y' | 'precision'> {
  readonly why: string;
  readonly code: number;
}

/** What the harness needs to know to test a family of units. */
export interface FamilyDescription {
  /** Units are matched to their description by this, which a device reports as their family. */
  readonly name: string;
  /** Result digits are in two's complement, and their radix is half their range. Default: unsigned. */
  readonly signedDigits?: boolean;
  readonly operations: Readonly<Record<string, Operation>>;
  readonly badJobs?: (unit: UnitInfo) => readonly BadJob[];
}

export function rangesOf({ args }: OperationCodec, unit: UnitInfo): readonly ArgumentRange[] {
  return typeof args === 'function' ? args(unit) : args;
}

export function listOf(results: bigint | readonly bigint[]): bigint[] {
  return typeof results === 'bigint' ? [results] : [...results];
}

/** An operation's name in `call` and in case files. A unit's only operation may have none of its own. */
export const qualified = (unit: string, op: string): string => (op ? `${unit}.${op}` : unit);

/** Those of a family's operations that this unit has. */
export function offeredOperations<T extends OperationCodec>(
  operations: Readonly<Record<string, T>>,
  unit: UnitInfo,
): [string, T][] {
  return Object.entries(operations).filter(([, { offeredBy }]) => offeredBy?.(unit) ?? true);
}
