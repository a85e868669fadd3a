// A burst of cases as a job. rtl/lh_bench_pkg.sv declares the same fields.
import { beatsFor, wordsFor } from './buffers.js';
import type { BufferedChannel, Channel, CorePlan, Field, Packets } from './plan.js';
import { toBits } from './value-bits.js';
import type { FloatType, IntegerType, Values } from './value-types.js';
import { WordWriter } from './words.js';

export const BURST_OPERATION = 1;

/** In which cycles a channel or an enable is open, in the order of lh_bench_pacer. */
export const PACES = [
  ...['always', 'mostly', 'half', 'seldom', 'rarely', 'short spells', 'long spells', 'once full'],
] as const;
export type Pace = (typeof PACES)[number];

/** How the bench treats the core in one burst. What is left out does not happen. */
export interface Stimulus {
  /** Chooses the stalls and the noise: 32 bits. */
  readonly seed: number;
  readonly sourcePaces?: readonly Pace[];
  readonly sinkPaces?: readonly Pace[];
  readonly enablePace?: Pace;
  /** A ready comes only after its valid. */
  readonly waitsForValid?: boolean;
  readonly opensWithReset?: boolean;
  /** A reset comes this many cycles after the first input may, and the burst starts again. */
  readonly reset?: { readonly after: number; readonly cycles: number };
  /** Cycles for which to watch for more outputs, after the last. */
  readonly drain?: number;
  /** With two clocks: half a period of each, in the bench's cycles. */
  readonly halves?: readonly [number, number];
}

/** Cases that the bench plays to the core with no help from the link. */
export interface Burst extends Stimulus {
  readonly cases: readonly Values[];
}

export interface BurstOptions {
  /** In place of the core's `timeoutCycles`. */
  readonly timeoutCycles?: number;
  /** The beat of each sink whose cycle is reported. Default: its last. */
  readonly markedBeat?: number;
}

const SETTINGS_BITS = { burst: 188, source: 19, sink: 36 };

const MIN_DRAIN = 8;
const OPENING_RESET_CYCLES = 16;
/** What stands in for a reset, in a core that has none. */
const FLUSH_CYCLES = 1024;
/** The bench's own stalls last for longer than this once in e^64. */
const STALL_CYCLES = 8192;
/** What the bytes of a last beat hold, where `keep` leaves them out. */
const STRAY_BYTE = 0xa5;

export function settingBitsOf({ sources, sinks }: CorePlan): number {
  const { burst, source, sink } = SETTINGS_BITS;
  return burst + source * sources.length + sink * sinks.length;
}

export function takesPart({ onlyIfWrite }: Channel, inputs: Values): boolean {
  return onlyIfWrite === undefined || onlyIfWrite === inputs.write;
}

/** The beats that a case's inputs or outputs may fill on a channel. */
export function beatsOf(channel: Channel, values: Partial<Values>, isSink: boolean): number {
  const packet = channel.packets && values[channel.fields[0]?.key ?? ''];
  return packet instanceof Uint8Array ? beatsFor(channel, packet.length, isSink) : 1;
}

export function halvesOf(plan: CorePlan, { halves }: Stimulus): readonly [number, number] {
  return plan.domains.length < 2 ? [0, 0] : (plan.halves ?? halves ?? [1, 1]);
}

/** The bench's cycles in one of the core's slower clock. */
export function periodOf(plan: CorePlan, stimulus: Stimulus): number {
  return Math.max(1, 2 * Math.max(...halvesOf(plan, stimulus)));
}

/** The bench's cycles with nothing moving after which it gives up. */
export function patienceOf(plan: CorePlan, stimulus: Stimulus, options: BurstOptions): number {
  const cycles = (options.timeoutCycles ?? plan.timeoutCycles) + STALL_CYCLES;
  return periodOf(plan, stimulus) * cycles;
}

export interface BurstJob {
  readonly words: Float64Array;
  /** Of each source. They follow the settings. */
  readonly beats: readonly number[];
  /** The most that the bench can spend on it. */
  readonly maxCycles: number;
}

export function jobOfBurst(plan: CorePlan, burst: Burst, options: BurstOptions): BurstJob {
  const { sources, sinks } = plan;
  const casesOn = (channel: Channel): readonly Values[] =>
    channel.onlyIfWrite === undefined
      ? burst.cases
      : burst.cases.filter((inputs) => takesPart(channel, inputs));
  const beats = sources.map((source) =>
    casesOn(source).reduce((sum, inputs) => sum + beatsOf(source, inputs, false), 0),
  );
  const settingBits = settingBitsOf(plan);
  const writer = new WordWriter(
    sources.reduce((sum, { bits }, at) => sum + wordsFor(bits) * Number(beats[at]), 0) +
      wordsFor(settingBits),
  );

  writer.start(settingBits);
  writeSettings(writer, plan, burst, options);
  for (const [index, count] of beats.entries()) {
    writer.put(count, 16);
    writer.put(PACES.indexOf(burst.sourcePaces?.[index] ?? 'always'), 3);
  }
  for (const [index, sink] of sinks.entries()) {
    writer.put(casesOn(sink).length, 16);
    writer.put(options.markedBeat ?? 0xffff, 16);
    writer.put(PACES.indexOf(burst.sinkPaces?.[index] ?? 'always'), 3);
    writer.put(Number(burst.waitsForValid ?? false), 1);
  }
  for (const source of sources) {
    for (const inputs of casesOn(source)) writeCase(writer, source, inputs);
  }

  // Each beat can take all of the bench's patience, and a reset has the burst run twice.
  const moves = [...beats, ...sinks.map(({ depth }) => depth)].reduce((sum, each) => sum + each);
  const drain = periodOf(plan, burst) * (burst.drain ?? 0);
  const maxCycles = 2 * (moves * patienceOf(plan, burst, options) + drain);
  return { words: writer.words, beats, maxCycles };
}

function writeSettings(
  writer: WordWriter,
  plan: CorePlan,
  burst: Burst,
  options: BurstOptions,
): void {
  const { resetCycles, protocol } = plan;
  const period = periodOf(plan, burst);
  const latency = protocol.kind === 'pipeline' ? (protocol.latency ?? 0) : 0;
  const opening = resetCycles ? OPENING_RESET_CYCLES + resetCycles : FLUSH_CYCLES + latency;
  // A core that is slow to enter its reset is as slow to leave it.
  const recovery = 3 + (resetCycles ?? 0);
  const [firstHalf, secondHalf] = halvesOf(plan, burst);
  writer.put(burst.seed, 32);
  writer.put(patienceOf(plan, burst, options), 32);
  writer.put(burst.reset?.after ?? 0, 32);
  writer.put(period * Math.max(MIN_DRAIN, burst.drain ?? 0), 32);
  for (const cycles of [opening, burst.reset?.cycles ?? 0, recovery])
    writer.put(period * cycles, 16);
  writer.put(firstHalf, 4);
  writer.put(secondHalf, 4);
  writer.put(PACES.indexOf(burst.enablePace ?? 'always'), 3);
  writer.put(Number(burst.opensWithReset ?? false), 1);
}

function writeCase(writer: WordWriter, source: BufferedChannel, inputs: Values): void {
  const { fields, packets, bits } = source;
  if (packets) {
    writePacket(writer, bits, packets, inputs[(fields[0] as Field).key] as Uint8Array);
    return;
  }
  writer.start(bits);
  for (const { key, type, bits: width } of fields)
    writer.putBig(toBits(type as IntegerType | FloatType, inputs[key] as bigint | number), width);
}

function writePacket(
  writer: WordWriter,
  beatBits: number,
  { bytesPerBeat, keep }: Packets,
  packet: Uint8Array,
): void {
  for (let first = 0; first < packet.length; first += bytesPerBeat) {
    const top = first + bytesPerBeat - 1;
    writer.start(beatBits);
    writer.put(Number(top >= packet.length - 1), 1);
    for (let at = top; keep && at >= first; at--) writer.put(Number(at < packet.length), 1);
    for (let at = top; at >= first; at--) writer.put(packet[at] ?? STRAY_BYTE, 8);
  }
}
