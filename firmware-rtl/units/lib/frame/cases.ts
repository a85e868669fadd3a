// Joins a frame unit's codec and model into operations that the harness can run.
import { bitLength, magnitude } from '../../../../protocol/bits.js';
import { Random } from '../../../../protocol/random.js';
import { isInRange, type ArgumentRange } from '../../../../protocol/ranges.js';
import type { JudgedLayout, Operation, Verdict } from '../operation.js';
import { compare, withFault } from '../verdict.js';
import { frameJob, type FrameOperation } from './codec.js';
import type { FrameRequest, FrameResponse } from './format.js';
import type { FrameModel } from './model.js';
import { redundantRepresenter } from './redundancy.js';
import type { FrameHardware } from './rtl.js';

const largest = ({ bits, most }: ArgumentRange): bigint => most ?? (1n << BigInt(bits)) - 1n;

/** Half of the cases have every operand near its largest magnitude, where a residual is largest. */
function filled(args: readonly bigint[], ranges: readonly ArgumentRange[]): readonly bigint[] {
  const random = new Random(String(args));
  if (random.below(2)) return args;
  return ranges.map((range, index) => {
    const arg = args[index] ?? 0n;
    const spare = bitLength(largest(range)) - bitLength(magnitude(arg));
    const lifted =
      (arg < 0n ? -1n : 1n) *
      ((magnitude(arg) << BigInt(spare)) |
        (random.integer(spare + 1) & ((1n << BigInt(spare)) - 1n)));
    return isInRange(lifted, range) && random.below(8) > 0 ? lifted : arg;
  });
}

/** A request as a job that is held to the cycles which the unit's generator worked out. */
export function judgedLayout(
  { format, maxCycles }: FrameHardware,
  request: FrameRequest,
  judge: (responses: FrameResponse[], expected: readonly bigint[]) => Verdict,
): JudgedLayout {
  const job = frameJob(format, request);
  return {
    ...job,
    maxCycles: maxCycles(job.frames),
    judge: (digits, expected) => judge(job.responsesOf(digits), expected),
  };
}

/** An on-line delay shows only while some of the frame is still to come. */
export function showableDelay({ lag, format }: FrameHardware): number | undefined {
  return lag !== undefined && lag + 2 <= format.frameBeats ? lag : undefined;
}

export function describeFrameOperation(
  hardware: FrameHardware,
  codec: FrameOperation,
  model: FrameModel,
): Operation {
  const { reference, errorBound, frames = 1, bounds, check } = model;
  const { adjust = (args: readonly bigint[]) => args, canonical = (all: bigint[]) => all } = model;
  const repeats = Array<readonly ArgumentRange[]>(frames).fill(codec.repeated ?? []);
  const ranges = [...codec.args, ...repeats.flat()];
  const extreme = (signOf: (index: number) => boolean): readonly bigint[] =>
    adjust(
      ranges.map((range, index) =>
        range.signed && signOf(index) ? -largest(range) : largest(range),
      ),
    );
  const first = extreme(() => false);
  const judge = (responses: FrameResponse[], expected: readonly bigint[]): Verdict => {
    const results = canonical(codec.decode(responses), expected);
    const fault = responses.map((response) => check?.(response)).find(Boolean);
    return withFault(compare(results, expected, errorBound ?? 0n, bounds), fault);
  };
  return {
    args: ranges,
    errorBound,
    reference: (...args) => reference(args),
    adjust: (args) => adjust(filled(args, ranges)),
    corners: () => [
      first,
      extreme(() => true),
      ...[1, 2, 3, 4, 6].map((mask) => extreme((index) => Boolean((mask >> (index % 4)) & 1))),
    ],
    layout: (args) => judgedLayout(hardware, codec.encode(args, redundantRepresenter(args)), judge),
    onlineArgs: first,
    onlineDelay: showableDelay(hardware),
  };
}
