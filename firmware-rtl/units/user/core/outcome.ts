// What the bench gives back for a burst. rtl/lh_bench_pkg.sv declares the same fields.
import { wordsFor } from './buffers.js';
import { takesPart } from './burst.js';
import type { BufferedChannel, CorePlan, Field, Packets } from './plan.js';
import { fromBits } from './value-bits.js';
import type { FloatType, IntegerType, Value, Values } from './value-types.js';
import { WordReader } from './words.js';

/** In the order of `fault_e`. */
const BREACHES = [
  ...[undefined, 'unasked', 'dropped', 'changed', 'overlong', 'early', 'late', 'unsteady'],
] as const;

const REPORT_BITS = { burst: 65, source: 17, sink: 67 };

export interface SinkOutcome {
  /** How the core broke its handshake here, if it did. */
  readonly breach: (typeof BREACHES)[number];
  readonly beats: number;
  /** The beats, or the packets, that were taken. */
  readonly items: number;
  /** Of the breach, or else of the marked beat. */
  readonly cycle: number;
  readonly firstWord: number;
}

export interface Outcome {
  readonly timedOut: boolean;
  /** The bench's cycles, from the burst's first to its last. */
  readonly cycles: number;
  /** The cycle in which inputs were last let go. With one clock, the first is offered in the next. */
  readonly runAt: number;
  readonly sources: readonly { readonly offered: number; readonly waiting: boolean }[];
  readonly sinks: readonly SinkOutcome[];
  readonly words: Float64Array;
}

export function reportBitsOf({ sources, sinks }: CorePlan): number {
  const { burst, source, sink } = REPORT_BITS;
  return burst + source * sources.length + sink * sinks.length;
}

export function maxResultWords(plan: CorePlan): number {
  const report = wordsFor(reportBitsOf(plan));
  return plan.sinks.reduce((sum, { bits, depth }) => sum + wordsFor(bits) * depth, report);
}

export function outcomeOf(plan: CorePlan, words: Float64Array): Outcome {
  const reportAt = words.length - wordsFor(reportBitsOf(plan));
  const reader = new WordReader(words);
  reader.start(reportAt, reportBitsOf(plan));
  const report = {
    timedOut: reader.take(1) === 1,
    cycles: reader.take(32),
    runAt: reader.take(32),
  };
  const sources = plan.sources.map(() => ({
    offered: reader.take(16),
    waiting: reader.take(1) === 1,
  }));
  let nextWord = 0;
  const sinks = plan.sinks.map(({ bits }): SinkOutcome => {
    const [breach, beats, firstWord] = [BREACHES[reader.take(3)], reader.take(16), nextWord];
    nextWord += beats * wordsFor(bits);
    return { breach, beats, items: reader.take(16), cycle: reader.take(32), firstWord };
  });
  if (nextWord !== reportAt)
    throw new RangeError(
      `the bench of ${plan.name} gave ${reportAt} words, and counted ${nextWord}`,
    );
  return { ...report, sources, sinks, words };
}

/** Reads one sink's beats, or a source's from a job, where they have the same form. */
export class SinkReader {
  /** The next beat to be read. */
  beat = 0;
  readonly #reader: WordReader;

  constructor(
    private readonly channel: BufferedChannel,
    private readonly sink: Pick<SinkOutcome, 'firstWord' | 'beats'>,
    { words }: Pick<Outcome, 'words'>,
  ) {
    this.#reader = new WordReader(words);
  }

  /** Adds the next item's values to `outputs`. A packet ends early where the beats do. */
  read(outputs: Record<string, Value>, beatOfByte?: number[]): void {
    const { fields, packets } = this.channel;
    if (packets) {
      outputs[(fields[0] as Field).key] = this.#packet(packets, beatOfByte);
      return;
    }
    this.#start();
    for (const { key, type, bits } of fields)
      outputs[key] = fromBits(type as IntegerType | FloatType, this.#reader.takeBig(bits));
  }

  /** The next beat, as the bits of each of its ports. */
  ports(): [string, bigint][] {
    const { fields, packets } = this.channel;
    const framing = [
      ...(packets ? [{ signal: packets.last, bits: 1 }] : []),
      ...(packets?.keep ? [{ signal: packets.keep, bits: packets.bytesPerBeat }] : []),
    ];
    this.#start();
    return [...framing, ...fields].flatMap(({ signal, bits }): [string, bigint][] => {
      const value = this.#reader.takeBig(bits);
      return signal ? [[signal.text, value]] : [];
    });
  }

  #start(): void {
    const { bits } = this.channel;
    this.#reader.start(this.sink.firstWord + wordsFor(bits) * this.beat++, bits);
  }

  #packet({ bytesPerBeat, keep }: Packets, beatOfByte?: number[]): Uint8Array {
    const reader = this.#reader;
    const bytes: number[] = [];
    const [kept, lanes] = [new Uint8Array(bytesPerBeat).fill(1), new Uint8Array(bytesPerBeat)];
    for (let isLast = false; !isLast && this.beat < this.sink.beats;) {
      this.#start();
      isLast = reader.take(1) === 1;
      for (let lane = bytesPerBeat - 1; keep && lane >= 0; lane--) kept[lane] = reader.take(1);
      for (let lane = bytesPerBeat - 1; lane >= 0; lane--) lanes[lane] = reader.take(8);
      for (let lane = 0; lane < bytesPerBeat; lane++) {
        if (!kept[lane]) continue;
        bytes.push(lanes[lane] as number);
        beatOfByte?.push(this.beat - 1);
      }
    }
    return new Uint8Array(bytes);
  }
}

/** Each case's outputs. One that never came is missing. */
export function outputsOf(
  plan: CorePlan,
  cases: readonly Values[],
  outcome: Outcome,
): Partial<Values>[] {
  const outputs = cases.map((): Record<string, Value> => ({}));
  for (const [index, channel] of plan.sinks.entries()) {
    const sink = outcome.sinks[index] as SinkOutcome;
    const reader = new SinkReader(channel, sink, outcome);
    for (let at = 0, left = sink.items; at < cases.length && left > 0; at++) {
      if (!takesPart(channel, cases[at] as Values)) continue;
      reader.read(outputs[at] as Record<string, Value>);
      left--;
    }
  }
  return outputs;
}
