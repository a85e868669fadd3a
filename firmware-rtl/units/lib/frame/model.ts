// What the models of fixed-point and exact units share. A fraction is an integer times 2^-precision.
import { gaussiansOf, roundOff, type Gaussian } from '../../../reference/gaussian.js';
import type { BadJob, OperationModel } from '../operation.js';
import type { FrameFormat, FrameResponse, Sizes } from './format.js';

export interface FrameModel extends Pick<OperationModel, 'errorBound' | 'adjust'> {
  readonly reference: (args: readonly bigint[]) => bigint[];
  /** Frames in each generated case, for a unit that takes any number. */
  readonly frames?: number;
  /** Each result's own bound, where they differ. */
  readonly bounds?: readonly bigint[];
  /** What is wrong, if the digits break a rule of their own. */
  readonly check?: (response: FrameResponse) => string | undefined;
  /** Where several results are right, this picks the one that the reference gives. */
  readonly canonical?: (results: bigint[], expected: readonly bigint[]) => bigint[];
}

/** Gives the model of one operation of a unit of these sizes. */
export type FrameModelOf = (sizes: Sizes, op: string) => FrameModel;

export type GaussianFormula = (
  ...values: [Gaussian, Gaussian, Gaussian, Gaussian, Gaussian]
) => Gaussian;

/**
 * The model of a formula whose result has twice the fraction bits. The bound is wider in radix 2j,
 * where one part ends a position early.
 */
export function doubleLength(
  { system: { isComplex }, precision }: Sizes,
  formula: GaussianFormula,
  errorBound = isComplex ? 2n : 1n,
): FrameModel {
  const parts = isComplex ? 2 : 1;
  return {
    errorBound,
    reference: (args) =>
      formula(...(gaussiansOf(args, parts) as Parameters<GaussianFormula>))
        .slice(0, parts)
        .map((part) => roundOff(part, BigInt(precision))),
  };
}

/** The model of a unit that changes a value's representation and not the value. */
export const unchanged = (): FrameModel => ({ reference: (args) => [...args] });

/** Moves arguments into two's complement, whose lowest value has no positive counterpart. */
export const withinWords =
  (bits: number): FrameModel['adjust'] =>
  (args) =>
    args.map((arg) => BigInt.asIntN(bits, arg));

/** Jobs of the wrong shape. */
export function misshapenJobs(format: FrameFormat): BadJob[] {
  const { operations, frameBeats, parallelBeats, maxFrames, summed } = format;
  const zeros = (count: number): number[] => Array<number>(count).fill(0);
  const sound = { code: 1, x: zeros(frameBeats), y: zeros(parallelBeats) };
  const beats = (why: string, count: number): BadJob => ({ ...sound, why, x: zeros(count) });
  return [
    { ...sound, why: 'an unknown operation', code: operations + 1 },
    { ...sound, why: 'a precision', precision: 1 },
    { ...sound, why: 'too long a y', y: zeros(parallelBeats + 1) },
    beats('too many beats', frameBeats * maxFrames + 1),
    ...(frameBeats > 0 ? [beats('no beats', 0)] : []),
    // A unit that responds to each frame has begun to by the time that it knows.
    ...(frameBeats > 1 && (summed || maxFrames === 1)
      ? [beats('part of a frame', frameBeats - 1)]
      : []),
  ];
}
