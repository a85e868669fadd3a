// How an emulator is built, for each thing that it may be wanted for.
import type { Design } from '../generate.js';
import { SIWU_MACRO } from '../shell/top.js';
import { userRtlFlags } from '../toolchain/user-flags.js';
import { coreOf } from './core-waveform.js';

// Warnings in a user's RTL are shown when its ports are read, and do not stop the build.
export const VERILATOR_FLAGS = [
  '--cc',
  '-O3',
  '--x-assign',
  'fast',
  '--x-initial',
  'unique',
  '--no-timing',
  // Older Verilators drop assertions unless asked.
  '--assert',
  '-Wno-fatal',
  `-D${SIWU_MACRO}`,
];
// Without VL_TIME_CONTEXT the model needs a weak sc_time_stamp(), which macOS will not link.
export const COMPILER_FLAGS = [
  '-std=c++17',
  '-w',
  '-pthread',
  '-faligned-new',
  '-DVL_TIME_CONTEXT',
];

export type Settings = Readonly<Record<'verilator' | 'compiler' | 'runtime', readonly string[]>>;

/** g++ takes several times as long over the same code in a few huge functions. */
const SHORT_FUNCTIONS = ['--output-split-cfuncs', '500'];

const FLAVOURS = {
  fast: { verilator: [], compiler: ['-O2'], runtime: [] },
  /** Builds in half the time, for an emulator that runs only once. */
  brief: { verilator: [], compiler: ['-O0'], runtime: [] },
  /** For synthesised gates and the models of their cells. */
  netlist: {
    verilator: ['-DNO_ICE40_DEFAULT_ASSIGNMENTS', '--timescale', '1ps/1ps', ...SHORT_FUNCTIONS],
    compiler: ['-O1'],
    runtime: [],
  },
  waveform: {
    verilator: ['--trace'],
    compiler: ['-O0', '-DVM_TRACE=1'],
    runtime: ['verilated_vcd_c'],
  },
  fst: {
    verilator: ['--trace-fst'],
    compiler: ['-O0', '-DVM_TRACE=1', '-DVM_TRACE_FST=1'],
    runtime: ['verilated_fst_c'],
  },
  coverage: {
    verilator: ['--coverage-line'],
    compiler: ['-O1', '-DVM_COVERAGE=1'],
    runtime: ['verilated_cov'],
  },
  // Optimising a counter for every bit takes g++ many minutes.
  toggles: {
    verilator: ['--coverage-line', '--coverage-toggle'],
    compiler: ['-O0', '-DVM_COVERAGE=1'],
    runtime: ['verilated_cov'],
  },
} satisfies Record<string, Settings>;

export type Flavour = keyof typeof FLAVOURS;

/** Replaces `fast` for a design of many small parts, in which building outweighs running. */
const SPRAWLING = {
  verilator: ['--inline-mult', '200', ...SHORT_FUNCTIONS],
  compiler: ['-O1'],
  runtime: [],
};

/** Whether each of the design's units is a user's own RTL, which is built again at every save. */
export function isUsersDesign({ preset, files }: Design): boolean {
  // A netlist has its preset's units, but none of their files.
  return [files, ...preset.slots.map(({ unit }) => unit.files)].every((some) =>
    some.some(({ origin }) => origin !== undefined),
  );
}

export function settingsOf(design: Design, flavour: Flavour): Settings {
  if (isUsersDesign(design)) return usersSettings(design, flavour);
  if (flavour !== 'fast') return FLAVOURS[flavour];
  const { slots, link } = design.preset;
  if (slots.length > 4 || slots.every(({ unit }) => 'network' in unit)) return SPRAWLING;
  // Long functions make the usual emulator faster, but gain nothing behind slow pins.
  const isUsual = link.kind === 'dma' && slots.length < 4;
  return isUsual ? FLAVOURS.fast : { ...FLAVOURS.fast, verilator: SHORT_FUNCTIONS };
}

/** -O1 builds nearly as soon as -O0, and runs nearly as fast as -O2, so it serves every flavour. */
function usersSettings(design: Design, flavour: Flavour): Settings {
  const { verilator, compiler, runtime } = FLAVOURS[flavour];
  const tracesCore = isTraced(flavour) && coreOf(design) !== undefined;
  return {
    verilator: [
      // This leaves the shell's one function whole, and splits a large unit's.
      ...['--output-split-cfuncs', '5000'],
      ...userRtlFlags(design.files),
      ...verilator,
      // Verilator would leave a wide port out of the waveform.
      ...(tracesCore ? ['--trace-max-width', '65536'] : []),
    ],
    compiler: ['-O1', ...compiler.filter((flag) => !flag.startsWith('-O'))],
    runtime,
  };
}

export function isTraced(flavour: Flavour): boolean {
  return flavour === 'waveform' || flavour === 'fst';
}

/** All that decides a build apart from its sources. */
export function recipeOf(design: Design, flavour: Flavour): string {
  return JSON.stringify([
    VERILATOR_FLAGS,
    COMPILER_FLAGS,
    settingsOf(design, flavour),
    design.preset.typicalRequest,
  ]);
}
