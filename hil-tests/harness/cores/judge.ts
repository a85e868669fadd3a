import { breachOf } from '../../../firmware-rtl/units/user/core/breaches.js';
import {
  takesPart,
  type Burst,
  type BurstOptions,
} from '../../../firmware-rtl/units/user/core/burst.js';
import {
  outputsOf,
  SinkReader,
  type Outcome,
  type SinkOutcome,
} from '../../../firmware-rtl/units/user/core/outcome.js';
import type {
  BufferedChannel,
  CorePlan,
  Field,
} from '../../../firmware-rtl/units/user/core/plan.js';
import type { Value, Values } from '../../../firmware-rtl/units/user/core/value-types.js';
import { responseName } from '../../../host/ops/core.js';
import { difference, distance, isRight } from '../values/compare.js';
import { showValue } from '../values/show.js';
import type { Expected } from './model.js';

/** The first thing that was wrong in a burst. */
export interface BurstFault {
  readonly text: string;
  readonly caseIndex: number;
  /** In the burst. That of a wrong value is known only if its beat was marked. */
  readonly cycle?: number;
  /** The beat of a wrong value. */
  readonly beat?: number;
  readonly isHang?: boolean;
}

export interface BurstVerdict {
  readonly outputs: readonly Partial<Values>[];
  /** The largest distance of an output from the reference, in units or in ulps. */
  readonly error: bigint;
  readonly fault?: BurstFault;
}

export function judgeBurst(
  plan: CorePlan,
  burst: Burst,
  expected: readonly Expected[],
  outcome: Outcome,
  options: BurstOptions = {},
): BurstVerdict {
  const { errorBound = 0n } = plan.description;
  const outputs = outputsOf(plan, burst.cases, outcome);
  let error = 0n;
  let fault: BurstFault | undefined;
  for (const [sinkIndex, sink] of plan.sinks.entries()) {
    for (const field of sink.fields) {
      const { key, type } = field;
      const isLoose =
        type.kind === 'float' ? type.ulps > 0 : type.kind === 'integer' && errorBound > 0n;
      for (let at = 0; at < (fault?.caseIndex ?? outputs.length); at++) {
        const { outputs: right, mask } = expected[at] as Expected;
        const [given, wanted] = [outputs[at]?.[key], right[key]];
        if (given === undefined || wanted === undefined) continue;
        const got = mask !== undefined && key === 'readData' ? (given as bigint) & mask : given;
        const passes = isRight(type, got, wanted, errorBound);
        const off = isLoose || !passes ? distance(type, got, wanted) : 0n;
        if (off > error) error = off;
        if (passes || !takesPart(sink, burst.cases[at] as Values)) continue;
        const reader = new SinkReader(sink, outcome.sinks[sinkIndex] as SinkOutcome, outcome);
        const beat = beatOf(reader, sink, burst.cases.slice(0, at), got, wanted);
        const cycle = beat === options.markedBeat ? outcome.sinks[sinkIndex]?.cycle : undefined;
        fault = { text: mismatchText(plan, field, got, wanted), caseIndex: at, beat, cycle };
      }
    }
  }
  const breach = breachOf(plan, burst, outcome, options);
  // A hang says less than the wrong value before it, and any other breach says more.
  return { outputs, error, fault: breach && (!fault || !breach.isHang) ? breach : fault };
}

/** The beat that holds the first wrong byte, or the only beat. */
function beatOf(
  reader: SinkReader,
  sink: BufferedChannel,
  earlier: readonly Values[],
  got: Value,
  wanted: Value,
): number {
  for (const inputs of earlier) if (takesPart(sink, inputs)) reader.read({});
  const beatOfByte: number[] = [];
  reader.read({}, beatOfByte);
  const isPacket = got instanceof Uint8Array && wanted instanceof Uint8Array;
  const wrong = isPacket ? got.findIndex((byte, index) => byte !== wanted[index]) : -1;
  return beatOfByte[wrong] ?? reader.beat - 1;
}

function mismatchText(
  plan: CorePlan,
  { key, type, signal }: Field,
  got: Value,
  wanted: Value,
): string {
  const { errorBound = 0n } = plan.description;
  if (plan.bus && key === 'response')
    return `it answered with ${responseName(plan, got as bigint)}`;
  const source = plan.bus ? 'the register was given' : 'the reference gives';
  const allowance =
    type.kind === 'integer' && errorBound > 0n ? `, give or take ${errorBound}` : '';
  return `${signal?.text} is ${showValue(type, got)} but ${source} ${showValue(type, wanted)}${allowance}: ${difference(type, got, wanted)}`;
}
