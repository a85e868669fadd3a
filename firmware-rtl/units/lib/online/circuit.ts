import type { DigitSystem } from '../../../../protocol/signed-digits.js';
import { concatenation, plainModules, range, type RtlFile } from '../../../verilog.js';
import type { FrameFormat } from '../frame/format.js';
import { field, type FrameDesign } from '../frame/rtl.js';
import { parallelPorts, type Core } from './core.js';
import {
  beatTiming,
  coreTiming,
  joinTiming,
  lastDigitBy,
  type JoinConfig,
  type Timing,
} from './timing.js';

/** Digits on their way, as expressions in the unit's top module. */
export interface Stream extends Timing {
  readonly valid: string;
  readonly digit: string;
  readonly bits: number;
}

export const joinModules = (): RtlFile[] =>
  plainModules(import.meta.url, 'lh_digit_queue', 'lh_operand_join');

export const normaliserModules = (): RtlFile[] =>
  plainModules(import.meta.url, 'lh_float_pkg', 'lh_lead_test', 'lh_digit_normaliser');

/** A number for each operand, in the 16-bit fields of lh_operand_join's parameters. */
export const packed = (values: readonly number[]): string =>
  `{${values.map((value) => `16'd${value}`).join(', ')}}`;

/** The body of a unit in which digits flow from part to part. It keeps track of when they come. */
export class Circuit {
  readonly #files = new Map<string, RtlFile>();
  readonly #parts: string[] = [];
  readonly #pulses: string[] = [];

  constructor(readonly system: DigitSystem) {}

  /** The operands that the port's beats hold side by side. */
  lanes(count: number, length: number, bits = this.system.digitBits): Stream[] {
    return Array.from({ length: count }, (_, lane) => ({
      ...beatTiming(length),
      valid: 'beat_valid',
      digit: count === 1 ? 'beat' : field('beat', bits, lane, count),
      bits,
    }));
  }

  write(text: string, files: readonly RtlFile[] = []): void {
    this.#parts.push(text);
    for (const file of files) this.#files.set(file.name, file);
  }

  /** Declares the signals of a new stream, which the caller then drives. */
  stream(name: string, timing: Timing, bits = this.system.digitBits): Stream {
    this.write(`logic ${name}_valid;\n  logic ${range(bits)} ${name}_digit;`);
    this.#pulses.push(`${name}_valid`);
    return { ...timing, valid: `${name}_valid`, digit: `${name}_digit`, bits };
  }

  /** Declares a signal that is high while a part has work. */
  pulse(name: string): string {
    this.write(`logic ${name};`);
    this.#pulses.push(name);
    return name;
  }

  /** One stream of all the operands side by side, which goes on with zeros after they end. */
  join(name: string, operands: readonly Stream[], config: JoinConfig, pads = "'0"): Stream {
    const { timing, depths } = joinTiming(operands, config);
    const bits = operands[0]?.bits ?? 0;
    const joined = this.stream(name, timing, bits * operands.length);
    this.write(
      `lh_operand_join #(
    .Operands(${operands.length}), .Bits(${bits}), .Steps(${config.steps}), .Interval(${config.interval ?? 1}),
    .Lengths(${packed(operands.map(({ length }) => length))}),
    .Depths(${packed(depths)})
  ) u_${name} (
    .clk_i, .clear_i(clear), .enable_i(1'b1), .pad_i(${pads}), .take_o(${this.pulse(`${name}_take`)}),
    .valid_i(${concatenation(operands.map(({ valid }) => valid))}),
    .digits_i(${concatenation(operands.map(({ digit }) => digit))}),
    .valid_o(${joined.valid}), .digits_o(${joined.digit})
  );`,
      joinModules(),
    );
    return joined;
  }

  /** A core that takes every step of a stream. `parallel` holds a word for each part. */
  feed(name: string, core: Core, steps: Stream, parallel: readonly string[] = []): Stream {
    const result = this.stream(name, coreTiming(steps, core));
    const ports = parallelPorts(this.system);
    const words = parallel.map((word, part) => `\n    .${ports[part]}(${word}),`);
    this.write(
      `${core.config.module} u_${name} (
    .clk_i, .clear_i(clear), .valid_i(${steps.valid}), .digits_i(${steps.digit}),${words.join('')}
    .valid_o(${result.valid}), .digit_o(${result.digit})
  );`,
      [core.file],
    );
    return result;
  }

  operate(
    name: string,
    core: Core,
    operands: readonly Stream[],
    parallel?: readonly string[],
  ): Stream {
    return this.feed(name, core, this.join(`${name}_step`, operands, core), parallel);
  }

  /** Several results as one stream, for the port. */
  gather(results: readonly Stream[]): Stream {
    const [only] = results;
    if (only && results.length === 1) return only;
    return this.join('results', results, { steps: only?.length ?? 0 });
  }

  /** All of a design that follows from its wiring, and from the stream that is its response. */
  design(result: Stream, { frameBeats }: FrameFormat): Omit<FrameDesign, 'purpose'> {
    return {
      body: this.#parts
        .join('\n  ')
        .replace(/ +$/gm, '')
        .replace(/^( {2}\);\n)(?= {2}(logic|\/\/))/gm, '$1\n'),
      files: [...this.#files.values()],
      digits: result,
      busy: this.#pulses.length > 0 ? `|{${this.#pulses.join(', ')}}` : undefined,
      cycles: Math.max(lastDigitBy(result), frameBeats),
      lag: result.lag,
    };
  }
}
