// The jobs of floating networks. Each input's exponent field is parallel, and each result's is in the trailer.
import {
  FloatKind,
  GUARD_DIGITS,
  EXPONENT_FIELD_BITS,
  exponentFieldOf,
  toDigitFloat,
  withExponentField,
  type DigitFloat,
  type Dyadic,
} from '../../../../protocol/digit-floats.js';
import { isNumber, type ComplexParts, type FloatParts } from '../../../../protocol/float-parts.js';
import {
  fromBeats,
  strideOf,
  toBeats,
  valueOf,
  type DigitSystem,
} from '../../../../protocol/signed-digits.js';
import { kindOf, type UnitIdentity } from '../../../../protocol/unit-info.js';
import { joinWords, splitWords } from '../frame/codec.js';
import {
  frameFormat,
  sizesOf,
  wordBits,
  type FrameFormat,
  type FrameRequest,
  type FrameResponse,
  type Sizes,
} from '../frame/format.js';
import type { Codec } from '../operation.js';
import { inputsOf, type Graph } from './graph.js';

export const NETWORK_JOB_FORMAT = 1;

export interface NetworkFormat {
  readonly name: string;
  readonly graph: Graph;
  readonly system: DigitSystem;
  readonly precision: number;
  /** The digits of each value's mantissa. */
  readonly digits: number;
  readonly frame: FrameFormat;
}

export function networkFormat({ name, precision }: Sizes, graph: Graph): NetworkFormat {
  const { system } = graph;
  const digits = precision + GUARD_DIGITS;
  const [inputs, operations] = [inputsOf(graph), Object.values(graph.operations)];
  const parallel = inputs.filter(({ isParallel }) => isParallel).length;
  const outputs = Object.keys(operations[0] ?? {}).length;
  const frame = frameFormat({
    operations: operations.length,
    parallelBits:
      inputs.length * EXPONENT_FIELD_BITS + parallel * strideOf(system) * wordBits(digits),
    beatBits: (inputs.length - parallel) * system.digitBits,
    frameBeats: digits,
    digitBits: outputs * system.digitBits,
    digitBeats: digits,
    trailerBits: outputs * EXPONENT_FIELD_BITS,
    // Each operator may have to skip all of a cancelled operand, at three cycles a digit.
    maxLatency: 4 * graph.nodes.length * (digits + 32),
  });
  return { name, graph, system, precision, digits, frame };
}

export interface NetworkCodec extends Codec {
  network(unit: UnitIdentity): NetworkFormat;
}

/** The codec of floating units, from the graph of each kind. They are reached by `evaluate`, not `call`. */
export function networkCodec(
  graphs: Readonly<Record<string, (sizes: Sizes) => Graph>>,
): NetworkCodec {
  const known = new WeakMap<UnitIdentity, NetworkFormat>();
  const network: NetworkCodec['network'] = (unit) => {
    const graphOfKind = graphs[kindOf(unit.name)] as (typeof graphs)[string];
    const format = known.get(unit) ?? networkFormat(sizesOf(unit), graphOfKind(sizesOf(unit)));
    known.set(unit, format);
    return format;
  };
  return {
    kinds: Object.keys(graphs),
    jobFormat: NETWORK_JOB_FORMAT,
    network,
    operations: () => ({}),
  };
}

/** value / 2^scale, cut to a network's digits. */
export function digitsOfValue(
  { system, digits }: NetworkFormat,
  { re, im }: ComplexParts,
  scale = 0,
): DigitFloat {
  const dyadic = ({ negative, mantissa, exponent }: FloatParts): Dyadic => ({
    value: negative ? -mantissa : mantissa,
    exponent: exponent - scale,
  });
  const encoded = toDigitFloat(system, digits, dyadic(re), dyadic(im));
  return isNumber(re) && isNumber(im) ? encoded : { ...encoded, kind: FloatKind.Nan };
}

/** Inputs all below 2^this are scaled up. A constant of 2^-500 is then lost in any precision's rounding. */
const TINY_BLOCK_EXPONENT = -200;

/** For inputs below 2^exponent: the power of two to multiply them by, and that each output then is. */
export function scalingOf(
  { graph: { scaledOutputs } }: NetworkFormat,
  exponent: number,
): { input: number; output: (name: string) => number } {
  const input =
    scaledOutputs && exponent < TINY_BLOCK_EXPONENT && exponent > -Infinity ? -exponent : 0;
  return { input, output: (name) => (scaledOutputs?.includes(name) ? input : 0) };
}

export function networkRequest(
  { graph, system, digits }: NetworkFormat,
  inputs: readonly DigitFloat[],
): FrameRequest {
  const nodes = inputsOf(graph);
  const those = (parallel: boolean) =>
    inputs.filter((_, index) => nodes[index]?.isParallel === parallel);
  const words = those(true).flatMap((input) =>
    valueOf(system, input.digits).slice(0, strideOf(system)),
  );
  const fields = joinWords(
    inputs.map((input) => BigInt(exponentFieldOf(input))),
    EXPONENT_FIELD_BITS,
  );
  return {
    parallel:
      (joinWords(words, wordBits(digits)) << BigInt(EXPONENT_FIELD_BITS * inputs.length)) | fields,
    beats: toBeats(
      system,
      those(false).map((input) => input.digits),
    ),
  };
}

export function networkResults(
  { system, frame }: NetworkFormat,
  [response]: readonly FrameResponse[],
): DigitFloat[] {
  const count = frame.trailerBits / EXPONENT_FIELD_BITS;
  const lanes = fromBeats(system, response?.beats ?? [], count);
  return splitWords(response?.trailer ?? 0n, EXPONENT_FIELD_BITS, count).map((field, lane) =>
    withExponentField(Number(BigInt.asUintN(EXPONENT_FIELD_BITS, field)), lanes[lane] ?? []),
  );
}
