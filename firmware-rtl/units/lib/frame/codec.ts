import { inGroups } from '../../../../protocol/groups.js';
import { fromDigits, toDigits } from '../../../../protocol/packing.js';
import type { ArgumentRange } from '../../../../protocol/ranges.js';
import type { DigitSystem } from '../../../../protocol/signed-digits.js';
import { kindOf, type UnitIdentity } from '../../../../protocol/unit-info.js';
import { qualified, type Codec, type OperationCodec } from '../operation.js';
import {
  sizesOf,
  type FrameFormat,
  type FrameRequest,
  type FrameResponse,
  type Sizes,
} from './format.js';

/** Gives other digits of the same value. The driver keeps the plain ones, and the harness tries many. */
export type Represent = (system: DigitSystem, digits: number[]) => number[];

/** How integers become a request for one operation, and come back from its responses. */
export interface FrameOperation {
  readonly args: readonly ArgumentRange[];
  /** Arguments that follow `args`, once for each frame of the job. */
  readonly repeated?: readonly ArgumentRange[];
  encode(args: readonly bigint[], represent: Represent): FrameRequest;
  decode(responses: readonly FrameResponse[]): bigint[];
}

/** The jobs of one unit. Operation codes count from 1 in this order. An only operation is named ''. */
export interface FrameJobs {
  readonly format: FrameFormat;
  readonly operations: Readonly<Record<string, FrameOperation>>;
}

export interface FrameCodec extends Codec {
  readonly kinds: readonly string[];
  jobs(unit: UnitIdentity): FrameJobs;
}

/** Describes each of a unit's operations, with its code and under its name in `call`. */
export function numbered<T extends OperationCodec>(
  { name }: UnitIdentity,
  operations: FrameJobs['operations'],
  describe: (operation: FrameOperation, op: string) => T,
): Record<string, T> {
  const entries = Object.entries(operations).map(([op, each], index): [string, T] => [
    qualified(name, op),
    { code: index + 1, ...describe(each, op) },
  ]);
  return Object.fromEntries(entries);
}

/** The codec of fixed-point or exact units, from the jobs of each kind. */
export function frameCodec(
  kinds: Readonly<Record<string, (sizes: Sizes) => FrameJobs>>,
): FrameCodec {
  const jobs: FrameCodec['jobs'] = (unit) =>
    (kinds[kindOf(unit.name)] as (typeof kinds)[string])(sizesOf(unit));
  const operations: Codec['operations'] = (unit) => {
    const { format, operations: all } = jobs(unit);
    return numbered<OperationCodec>(unit, all, (each) => ({
      args: each.args,
      repeated: each.repeated && { args: each.repeated, maxCount: format.maxFrames },
      layout: (args) => {
        const request = each.encode(args, (_, digits) => digits);
        const job = frameJob(format, request);
        return { ...job, decode: (digits) => each.decode(job.responsesOf(digits)) };
      },
    }));
  };
  return { kinds: Object.keys(kinds), jobs, operations };
}

/** A request as a job's digits, and a reader for those that come back. */
export function frameJob(format: FrameFormat, { parallel = 0n, beats = [] }: FrameRequest) {
  const { frameBeats, parallelBeats, digitBeats, trailerBeats, summed } = format;
  const frames = beats.length / frameBeats || 1;
  const length = digitBeats + trailerBeats;
  const responsesOf = (digits: ArrayLike<number>): FrameResponse[] => {
    const wanted = (summed ? 1 : frames) * length;
    if (digits.length !== wanted)
      throw new Error(`${digits.length} digits came back, not ${wanted}`);
    return inGroups(Array.from(digits), length).map((response) => ({
      beats: response.slice(0, digitBeats),
      trailer: fromDigits(Float64Array.from(response.slice(digitBeats)), format.resultBits),
    }));
  };
  return {
    x: Float64Array.from(beats),
    y:
      parallelBeats > 0
        ? toDigits(parallel, format.operandBits, parallelBeats)
        : new Float64Array(),
    loadsY: true,
    maxCycles: format.maxLatency + parallelBeats + 8 * frames * (frameBeats + length),
    frames,
    responsesOf,
  };
}

export const signedRanges = (count: number, bits: number): ArgumentRange[] =>
  Array<ArgumentRange>(count).fill({ bits, signed: true });

/** Values side by side in two's complement, the first highest. */
export function joinWords(values: readonly bigint[], bits: number): bigint {
  return values.reduce((all, value) => (all << BigInt(bits)) | BigInt.asUintN(bits, value), 0n);
}

export function splitWords(all: bigint, bits: number, count: number): bigint[] {
  return Array.from({ length: count }, (_, index) =>
    BigInt.asIntN(bits, all >> BigInt(bits * (count - 1 - index))),
  );
}

/** A bit of each number in every beat, in two's complement. */
export function pairedBits(first: bigint, second: bigint, count: number): number[] {
  const bitsOf = (value: bigint) => toDigits(BigInt.asUintN(count, value), 1, count);
  const low = bitsOf(second);
  return Array.from(bitsOf(first), (bit, index) => 2 * bit + (low[index] ?? 0));
}
