import type { UnitHardware } from '../../firmware-rtl/units/lib/hardware.js';
import type { NetworkUnit } from '../../firmware-rtl/units/lib/network/rtl.js';
import type { ArgumentRange } from '../../protocol/ranges.js';
import type { UnitInfo } from '../../protocol/unit-info.js';

/** A job as the unit sees it, and how to read what comes back. */
export interface JobLayout {
  /** Operand digits, most significant first. */
  readonly x: ArrayLike<number>;
  readonly y?: ArrayLike<number>;
  /** y is loaded whole before x is read, so the on-line delay counts x's digits alone. */
  readonly loadsY?: boolean;
  readonly precision?: number;
  /** The result's digits spell numbers of these lengths. Default: one number, of any length. */
  readonly resultLengths?: readonly number[];
  /** Turns those numbers into the operation's results. Default: they are the results. */
  readonly finish?: (...numbers: bigint[]) => bigint | readonly bigint[];
  /** Instead of those two: turns result digits that spell no plain number into the results. */
  readonly decode?: (digits: Float64Array) => bigint | readonly bigint[];
  /** With `finish`: the least and greatest right value of the next number, given those before it. */
  readonly allowed?: (...earlier: bigint[]) => readonly [bigint, bigint];
  /** The job fails its check if it works for more cycles than this. */
  readonly maxCycles?: number;
  /** It fails unless it works for just that many, under stalls too. This tests `stalled_o`. */
  readonly exactCycles?: boolean;
}

export interface Operation {
  /** What the unit gets on `job_operation_i`, from 1 to 255. Default 1. */
  readonly code?: number;
  readonly args: readonly ArgumentRange[] | ((unit: UnitInfo) => readonly ArgumentRange[]);
  readonly reference: (...args: bigint[]) => bigint | readonly bigint[];
  /** How far a result may be from the reference. Default 0. */
  readonly errorBound?: bigint;
  /** Given j + onlineDelay digits of each operand, the unit gives j result digits. */
  readonly onlineDelay?: number;
  /** Arguments for the check of that delay, where not just any will do. */
  readonly onlineArgs?: readonly bigint[];
  /** Moves generated arguments to where they are allowed, or find more, if ranges cannot say where. */
  readonly adjust?: (args: readonly bigint[]) => readonly bigint[];
  /** Default: the first argument is x and the second y, in as many digits as the longer needs. */
  readonly layout?: (args: bigint[], unit: UnitInfo) => JobLayout;
  /** Whether this unit of the family has the operation. Default: all do. */
  readonly offeredBy?: (unit: UnitInfo) => boolean;
  /** Arguments to try besides the generated ones. */
  readonly corners?: (unit: UnitInfo) => readonly (readonly bigint[])[];
  /** @internal Lets a case file give it reals. */
  readonly network?: { readonly unit: NetworkUnit; readonly op: string };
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

/** A family of one unit, whose RTL is the user's. */
export interface UnitDescription extends FamilyDescription {
  /** SystemVerilog files, packages first. A relative path starts from the working folder. */
  readonly sources: readonly (string | URL)[];
  /** Default: the unit's name. */
  readonly module?: string;
  readonly operandBits: number;
  readonly resultBits: number;
  /** Raise it when the layout of its jobs changes, and a board with another is refused. Default 1. */
  readonly jobFormat?: number;
  /** `import.meta.url` of the file that default-exports this, so that a replay can find it. */
  readonly definedIn?: string;
  /** @internal A network's generated RTL, in place of sources. */
  readonly hardware?: UnitHardware;
}

export function rangesOf({ args }: Operation, unit: UnitInfo): readonly ArgumentRange[] {
  return typeof args === 'function' ? args(unit) : args;
}

export function listOf(results: bigint | readonly bigint[]): bigint[] {
  return typeof results === 'bigint' ? [results] : [...results];
}
