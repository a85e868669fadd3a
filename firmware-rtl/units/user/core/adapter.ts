// The module that puts a core behind the stream contract, with a bench around it.
import {
  concatenation,
  lines,
  verilogName,
  wrappedModule,
  type RtlFile,
} from '../../../verilog.js';
import { unitPortList } from '../../lib/hardware.js';
import { ChannelWriter } from './adapter-channels.js';
import { WORD_BITS, wordsFor } from './buffers.js';
import { settingBitsOf } from './burst.js';
import { instance, section } from './instance.js';
import { reportBitsOf } from './outcome.js';
import type { BufferedChannel, CorePlan } from './plan.js';
import type { Wiring } from './wiring.js';

export const adapterName = ({ name }: CorePlan): string => `lh_adapter_${name}`;

/** `overrides` is the core's parameter list, as it stands in an instance. */
export function adapterModule(plan: CorePlan, wiring: Wiring, overrides: string): RtlFile {
  const { module } = plan.description;
  const ins = plan.sources.map((_, index) => `in${index}`);
  const outs = plan.sinks.map((_, index) => `out${index}`);
  // The wiring knows its ports' uses only once the channels are written.
  const channels = new ChannelWriter(plan, wiring).sections();
  const unused = [
    ...['job_x_length_i', 'job_y_length_i', 'job_precision_i', 'y_valid_i', 'y_digit_i'],
    ...['settings', 'write_address', 'read_address', ...wiring.partlyRead()],
    ...plan.domains.map((_, index) => `in_reset${index}`),
  ];
  const sections = [
    ...section('What the parts of the bench share.', sharedSignals(plan, ins, outs)),
    ...section(
      'The core.',
      wiring.declarations(),
      `${verilogName(module)} ${overrides}u_core (\n    ${wiring.connections().join(',\n    ')}\n  );`,
    ),
    ...channels,
    ...section('The phases of a burst.', ...phases(ins, outs)),
    ...section('The stream contract.', ...streams(plan, ins, outs)),
    lines(['logic unused_bits;', `assign unused_bits = ^{${unused.join(', ')}};`]),
  ];
  return wrappedModule(
    adapterName(plan),
    `The bench of ${module}. A job is a burst of cases: their inputs are loaded into RAM, played to
    the core with stalls, noise and resets, and its outputs are unloaded with a report.`,
    `${unitPortList(WORD_BITS, WORD_BITS)}\n  ${sections.join('\n\n  ')}`,
  );
}

const each = (names: readonly string[], suffix: string): string[] =>
  names.map((name) => `${name}_${suffix}`);

function sharedSignals({ sources }: CorePlan, ins: string[], outs: string[]): string[] {
  const declare = (type: string, names: readonly string[]): string =>
    `${type} ${names.join(', ')};`;
  return [
    'lh_bench_pkg::settings_t settings;',
    'lh_bench_pkg::phase_t phase;',
    'lh_bench_pkg::report_t report;',
    declare('lh_bench_pkg::source_settings_t', each(ins, 'settings')),
    declare('lh_bench_pkg::source_report_t', each(ins, 'report')),
    declare('lh_bench_pkg::sink_settings_t', each(outs, 'settings')),
    declare('lh_bench_pkg::sink_report_t', each(outs, 'report')),
    ...[...ins, ...outs].map((name) =>
      declare('logic', [`${name}_valid`, `${name}_ready`, `${name}_moved`, `${name}_finished`]),
    ),
    '// verilator lint_off SYNCASYNCNET',
    'logic active;  // It also gates the clock, in the emulator',
    '// verilator lint_on SYNCASYNCNET',
    'logic run_clk, starts, loaded, ended, read, unloading, last_word;',
    'logic [15:0] write_address, read_address, word_index;',
    `logic [${ins.length - 1}:0] write;`,
    `logic [${Math.max(...sources.map(({ bits }) => bits)) - 1}:0] beat;`,
    `logic [${WORD_BITS * outs.length - 1}:0] words;`,
  ];
}

function phases(ins: string[], outs: string[]): string[] {
  const all = [...ins, ...outs];
  return [
    instance(
      'lh_bench_control',
      'u_control',
      {},
      {
        clk_i: 'clk_i',
        rst_i: 'rst_i',
        loaded_i: 'loaded',
        settings_i: 'settings',
        moved_i: each(all, 'moved').join(' || '),
        finished_i: each(all, 'finished').join(' && '),
        faulted_i: each(outs, 'report.fault != lh_bench_pkg::NoFault').join(' || '),
        active_o: 'active',
        phase_o: 'phase',
        ended_o: 'ended',
        report_o: 'report',
      },
    ),
    'lh_bench_clock_gate u_gate (.clk_i, .enable_i(active || rst_i), .clk_o(run_clk));',
  ];
}

function streams(plan: CorePlan, ins: string[], outs: string[]): (string | string[])[] {
  const { sources, sinks } = plan;
  /** A vector with the first channel's part lowest. */
  const vector = (parts: string[]): string => concatenation(parts.toReversed());
  const beatWords = (channels: readonly BufferedChannel[]): string =>
    vector(channels.map(({ bits }) => `16'd${wordsFor(bits)}`));
  const loaderSizes = {
    Sources: ins.length,
    SettingBits: settingBitsOf(plan),
    BeatBits: Math.max(...sources.map(({ bits }) => bits)),
    BeatWords: beatWords(sources),
  };
  const unloaderSizes = {
    Sinks: outs.length,
    ReportBits: reportBitsOf(plan),
    BeatWords: beatWords(sinks),
  };
  return [
    instance(
      'lh_bench_job',
      'u_job',
      {},
      {
        clk_i: 'clk_i',
        rst_i: 'rst_i',
        valid_i: 'job_valid_i',
        ready_o: 'job_ready_o',
        operation_i: 'job_operation_i',
        start_o: 'starts',
        refusing_o: 'z_refused_o',
        ends_i: 'z_valid_o && z_ready_i && z_last_o',
      },
    ),
    instance('lh_bench_loader', 'u_loader', loaderSizes, {
      clk_i: 'clk_i',
      rst_i: 'rst_i',
      start_i: 'starts',
      valid_i: 'x_valid_i',
      ready_o: 'x_ready_o',
      word_i: 'x_digit_i',
      settings_o: concatenation(['settings', ...each([...ins, ...outs], 'settings')]),
      beats_i: vector(each(ins, 'settings.beats')),
      write_o: 'write',
      address_o: 'write_address',
      beat_o: 'beat',
      loaded_o: 'loaded',
    }),
    instance('lh_bench_unloader', 'u_unloader', unloaderSizes, {
      clk_i: 'clk_i',
      rst_i: 'rst_i',
      start_i: 'ended',
      beats_i: vector(each(outs, 'report.beats')),
      report_i: concatenation(['report', ...each([...ins, ...outs], 'report')]),
      read_o: 'read',
      address_o: 'read_address',
      word_index_o: 'word_index',
      words_i: 'words',
      valid_o: 'unloading',
      ready_i: 'z_ready_i',
      word_o: 'z_digit_o',
      last_o: 'last_word',
    }),
    [
      'assign z_valid_o = unloading || z_refused_o;',
      'assign z_last_o  = last_word || z_refused_o;',
      "assign y_ready_o = 1'b0;",
      'assign stalled_o = (x_ready_o && !x_valid_i) || (z_valid_o && !z_ready_i);',
    ],
  ];
}
