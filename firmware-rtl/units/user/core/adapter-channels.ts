// The part of an adapter that faces the core: its clocks, its channels and its handshake.
import { concatenation, hexLiteral, logicType } from '../../../verilog.js';
import { bit, instance, section } from './instance.js';
import {
  channelName,
  type BufferedChannel,
  type Channel,
  type CorePlan,
  type Field,
  type PipelineProtocol,
  type RequestProtocol,
} from './plan.js';
import type { Signal } from './signals.js';
import { typeName } from './value-types.js';
import type { Wiring } from './wiring.js';

const NO_FAULT = 'lh_bench_pkg::NoFault';
/** Any odd number with no pattern sets the pacers' seeds apart. */
const SALT_STEP = 0x9e3779b9n;

/** A beat's parts from the top, each with what decides its width. */
function partsOf({ packets, fields }: Channel): { signal?: Signal; bits: number; role: string }[] {
  const lanes = `a beat with a bytesPerBeat of ${packets?.bytesPerBeat}`;
  return [
    ...(packets ? [{ signal: packets.last, bits: 1, role: 'last' }] : []),
    ...(packets?.keep
      ? [{ signal: packets.keep, bits: packets.bytesPerBeat, role: `the keep of ${lanes}` }]
      : []),
    ...fields.map(({ signal, bits, type }) => ({
      signal,
      bits,
      role: packets ? lanes : typeName(type),
    })),
  ];
}

/** The largest aligned block of a field's values: its first, and the bits that vary in it. */
function noiseOf({ type, bits }: Field): { idle: bigint; noisy: bigint } {
  let size = 1n << BigInt(bits);
  if (type.kind !== 'integer' || type.most - type.least + 1n === size)
    return { idle: 0n, noisy: size - 1n };
  for (;;) {
    size >>= 1n;
    const first = (type.least + size - 1n) & -size;
    if (first + size - 1n <= type.most)
      return { idle: BigInt.asUintN(bits, first), noisy: size - 1n };
  }
}

export class ChannelWriter {
  #pacers = 0;
  #delayed = 0;

  constructor(
    private readonly plan: CorePlan,
    private readonly wiring: Wiring,
  ) {}

  sections(): string[] {
    const { domains, sources, sinks, protocol, ties } = this.plan;
    return [
      ...(domains.length > 0 ? domains : [undefined]).flatMap((_, index) => this.#domain(index)),
      ...section(
        'Constant inputs.',
        ties.map(({ signal, value }) => this.wiring.tie(signal, value)),
      ),
      ...(protocol.kind === 'pipeline' ? this.#pipeline(protocol) : []),
      ...(protocol.kind === 'request' ? this.#request(protocol) : []),
      ...sources.flatMap((source, index) => this.#source(source, `in${index}`, index)),
      ...sinks.flatMap((sink, index) => this.#sink(sink, `out${index}`, index)),
    ];
  }

  #salt(): string {
    return hexLiteral(32, SALT_STEP * BigInt(++this.#pacers));
  }

  /** A divided clock rises just after the bench's, so what it samples must change a cycle later. */
  #sampled(expression: string, bits: number): { statements: string[]; value: string } {
    if (this.plan.domains.length < 2) return { statements: [], value: expression };
    const value = `delayed${this.#delayed++}_q`;
    const update = `always_ff @(posedge run_clk) ${value} <= ${expression};`;
    return { statements: [`${logicType(bits)} ${value};`, update], value };
  }

  #drive(signal: Signal | undefined, expression: string, bits = 1, role?: string): string[] {
    if (!signal) return [];
    const { statements, value } = this.#sampled(expression, bits);
    return [...statements, this.wiring.drive(signal, value, bits, role)];
  }

  /** Drives the bench's half of a handshake. A gated half is low while the core's is. */
  #driveHalf(
    { isGated }: Channel,
    signal: Signal | undefined,
    own: string,
    other: string,
  ): string[] {
    if (!signal || !isGated) return this.#drive(signal, own);
    const { statements, value } = this.#sampled(own, 1);
    return [...statements, this.wiring.drive(signal, `(${value} && ${other})`)];
  }

  #read(signal: Signal | undefined, otherwise: boolean): string {
    return signal ? this.wiring.read(signal) : bit(otherwise);
  }

  #domain(index: number): string[] {
    const { domains } = this.plan;
    const { clock, reset } = domains[index] ?? {};
    const [tick, inReset, divided] = [`tick${index}`, `in_reset${index}`, `clk${index}`];
    const isDivided = domains.length > 1;
    const divider = instance(
      'lh_bench_divider',
      `u_divider${index}`,
      {},
      {
        clk_i: 'run_clk',
        rst_i: 'rst_i',
        active_i: 'active',
        restart_i: 'phase.prepare',
        half_i: index === 0 ? 'settings.first_half' : 'settings.second_half',
        clk_o: divided,
        tick_o: tick,
      },
    );
    return section(
      clock ? `The clock domain of ${clock.text}.` : 'The core has no clock.',
      `logic ${[tick, inReset, ...(isDivided ? [divided] : [])].join(', ')};`,
      isDivided ? divider : `assign ${tick} = active || rst_i;`,
      instance(
        'lh_bench_reset',
        `u_reset${index}`,
        {},
        {
          clk_i: 'run_clk',
          tick_i: tick,
          resetting_i: 'phase.resetting',
          reset_o: inReset,
        },
      ),
      [
        ...(clock ? [this.wiring.drive(clock, isDivided ? divided : 'run_clk', 1, 'a clock')] : []),
        ...this.#drive(reset, inReset, 1, 'a reset'),
      ],
    );
  }

  #pipeline({ latency, validIn, validOut, enable }: PipelineProtocol): string[] {
    const [enabled, validInput] = [
      enable ? 'enable' : 'unused_enable',
      validIn ? 'valid_in' : 'unused_valid_in',
    ];
    const parameters = {
      Salt: this.#salt(),
      HasEnable: bit(enable),
      HasValidOut: bit(validOut),
      HasLatency: bit(latency !== undefined),
      Latency: latency ?? 0,
    };
    return section(
      'The handshake.',
      [`logic allowed, ${enabled}, ${validInput};`, 'logic [2:0] fault;'],
      instance('lh_bench_pipeline', 'u_pipeline', parameters, {
        clk_i: 'run_clk',
        tick_i: 'tick0',
        phase_i: 'phase',
        seed_i: 'settings.seed',
        pace_i: 'settings.enable_pace',
        in_reset_i: 'in_reset0',
        allowed_o: 'allowed',
        offered_i: 'in0_valid',
        enable_o: enabled,
        valid_in_o: validInput,
        valid_out_i: this.#read(validOut, false),
        valid_o: 'out0_valid',
        fault_o: 'fault',
      }),
      [
        ...this.#drive(enable, enabled),
        ...this.#drive(validIn, validInput),
        "assign in0_ready = 1'b1;",
        `assign out0_ready = ${enable ? enabled : bit(true)};`,
      ],
    );
  }

  #request({ start, done, ready, holds, cyc, stall }: RequestProtocol): string[] {
    return section(
      'The handshake.',
      ['logic allowed, start;', 'logic [2:0] fault;'],
      instance(
        'lh_bench_request',
        'u_request',
        { Holds: bit(holds) },
        {
          clk_i: 'run_clk',
          tick_i: 'tick0',
          in_reset_i: 'in_reset0',
          allowed_o: 'allowed',
          offered_i: 'in0_valid',
          ready_i: this.#read(ready, true),
          start_o: 'start',
          taken_i: this.#read(stall && { ...stall, inverted: !stall.inverted }, false),
          done_i: done.map((signal) => this.wiring.read(signal)).join(' || '),
          valid_o: 'out0_valid',
          fault_o: 'fault',
        },
      ),
      [
        ...this.#drive(start, 'start'),
        ...this.#drive(cyc, 'in0_valid'),
        'assign in0_ready = out0_valid;',
        "assign out0_ready = 1'b1;",
      ],
    );
  }

  #source(source: BufferedChannel, name: string, index: number): string[] {
    const { bits, depth, fields, packets, valid, ready, onSecondClock } = source;
    const noise = (part: 'idle' | 'noisy'): bigint =>
      fields.reduce((beat, field) => (beat << BigInt(field.bits)) | noiseOf(field)[part], 0n);
    const isConfined = !packets && noise('noisy') !== BigInt.asUintN(bits, -1n);
    const parameters = {
      Bits: bits,
      Depth: depth,
      Salt: this.#salt(),
      ...(isConfined && {
        Idle: hexLiteral(bits, noise('idle')),
        Noisy: hexLiteral(bits, noise('noisy')),
      }),
    };
    let top = bits;
    const ports = partsOf(source).flatMap(({ signal, bits: width, role }) => {
      top -= width;
      const part = `${name}_data[${top + width - 1}:${top}]`;
      if (signal) return this.#drive(signal, part, width, role);
      return [`logic unused_${name}_${top};`, `assign unused_${name}_${top} = ^${part};`];
    });
    const isChannel = this.plan.protocol.kind === 'channels';
    return section(
      `The source of ${channelName(source)}.`,
      `logic [${bits - 1}:0] ${name}_data;`,
      instance('lh_bench_source', `u_${name}`, parameters, {
        clk_i: 'clk_i',
        write_i: `write[${index}]`,
        address_i: `write_address[${Math.log2(depth) - 1}:0]`,
        beat_i: `beat[${bits - 1}:0]`,
        run_clk_i: 'run_clk',
        tick_i: `tick${Number(onSecondClock ?? false)}`,
        phase_i: 'phase',
        seed_i: 'settings.seed',
        settings_i: `${name}_settings`,
        allowed_i: isChannel ? bit(true) : 'allowed',
        valid_o: `${name}_valid`,
        ready_i: `${name}_ready`,
        data_o: `${name}_data`,
        moved_o: `${name}_moved`,
        finished_o: `${name}_finished`,
        report_o: `${name}_report`,
      }),
      [
        ...ports,
        ...this.#driveHalf(source, valid, `${name}_valid`, `${name}_ready`),
        ...(isChannel ? [`assign ${name}_ready = ${this.#read(ready, true)};`] : []),
      ],
    );
  }

  #sink(sink: BufferedChannel, name: string, index: number): string[] {
    const { protocol, resetCycles } = this.plan;
    const { bits, depth, packets, valid, ready, onSecondClock } = sink;
    const domain = Number(onSecondClock ?? false);
    const { enable, validOut } =
      protocol.kind === 'pipeline' ? protocol : ({} as Partial<PipelineProtocol>);
    const data = partsOf(sink).map(({ signal, bits: width, role }) =>
      signal ? this.wiring.read(signal, width, role) : `${width}'d0`,
    );
    const receiver = (): string[] => [
      instance(
        'lh_bench_ready',
        `u_${name}_ready`,
        { Salt: this.#salt(), Flushes: bit(!resetCycles) },
        {
          clk_i: 'run_clk',
          tick_i: `tick${domain}`,
          phase_i: 'phase',
          seed_i: 'settings.seed',
          settings_i: `${name}_settings`,
          valid_i: `${name}_valid`,
          ready_o: `${name}_ready`,
        },
      ),
      ...this.#driveHalf(sink, ready, `${name}_ready`, `${name}_valid`),
    ];
    const parameters = {
      Bits: bits,
      Depth: depth,
      HasPackets: bit(packets),
      Waits: bit(ready ?? (enable && validOut)),
    };
    return section(
      `The sink of ${channelName(sink)}.`,
      valid ? [`assign ${name}_valid = ${this.wiring.read(valid)};`] : [],
      ready ? receiver() : valid ? `assign ${name}_ready = 1'b1;` : [],
      instance('lh_bench_sink', `u_${name}`, parameters, {
        clk_i: 'clk_i',
        read_i: 'read',
        address_i: `read_address[${Math.log2(depth) - 1}:0]`,
        word_index_i: 'word_index',
        word_o: `words[${16 * index}+:16]`,
        run_clk_i: 'run_clk',
        tick_i: `tick${domain}`,
        phase_i: 'phase',
        cycle_i: 'report.cycles',
        settings_i: `${name}_settings`,
        asked_i: this.#askedOf(sink, name),
        in_reset_i: `in_reset${domain}`,
        valid_i: `${name}_valid`,
        ready_i: `${name}_ready`,
        data_i: concatenation(data),
        steady_i: this.#read(validOut, true),
        fault_i: protocol.kind === 'channels' ? NO_FAULT : 'fault',
        moved_o: `${name}_moved`,
        finished_o: `${name}_finished`,
        report_o: `${name}_report`,
      }),
    );
  }

  /** A response on a bus must wait for every part of its request. */
  #askedOf({ onlyIfWrite }: Channel, name: string): string {
    if (onlyIfWrite === undefined) return `${name}_settings.items`;
    return this.plan.sources
      .flatMap((source, index) =>
        source.onlyIfWrite === onlyIfWrite ? `in${index}_report.offered` : [],
      )
      .reduce((least, each) => `${least} < ${each} ? ${least} : ${each}`);
  }
}
