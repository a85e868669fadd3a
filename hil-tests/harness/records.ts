// What a run of generated cases is told, and what it reports.
import type { Burst } from '../../firmware-rtl/units/user/core/burst.js';
import type { CorePlan } from '../../firmware-rtl/units/user/core/plan.js';
import type { TestCase } from './trial.js';

/** A unit's fault as it was first seen: in the last of these cases, which ran back to back. */
export interface UnitFailure {
  readonly cases: readonly TestCase[];
  readonly fault: string;
  readonly onlineDelay?: number;
}

/** A core's fault as it was first seen: in one of these bursts, which started from a reset. */
export interface CoreFailure {
  readonly plan: CorePlan;
  readonly bursts: readonly Burst[];
  readonly fault: string;
  /** What a case has been seen to take. */
  readonly caseCycles?: number;
}

export interface Failure {
  readonly op: string;
  /** For a person: the case, what was wrong, and how to run it again. */
  readonly message: string;
  readonly replayFile?: string;
}

export interface CampaignOptions {
  readonly seed: number;
  /** Generated cases, shared among a unit's operations; or else a time to keep going for. */
  readonly extent?: { readonly cases: number } | { readonly ms: number };
  /** Turns an operation's first fault into a report. */
  readonly explain: (rawFailure: UnitFailure | CoreFailure) => Promise<Failure>;
  readonly stopAtFirst?: boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (cases: number) => void;
}

export interface OperationRecord {
  readonly op: string;
  cases: number;
  failed: number;
  seconds: number;
  readonly errorBound: bigint;
  worstError: bigint;
  /** The first few hundred passes with no stalls: their longest value's bits, and their cycles. */
  readonly costs: { bits: number; cycles: number }[];
  /** The operation's first failure. */
  failure?: Failure;
}

export interface UnitRecord {
  readonly unit: string;
  readonly family: string;
  readonly cases: number;
  readonly failed: number;
  readonly seconds: number;
  readonly operations: readonly OperationRecord[];
}

export function newRecord(op: string, errorBound = 0n): OperationRecord {
  return { op, cases: 0, failed: 0, seconds: 0, errorBound, worstError: 0n, costs: [] };
}
