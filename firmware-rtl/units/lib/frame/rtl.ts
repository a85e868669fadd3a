import type { UnitIdentity } from '../../../../protocol/unit-info.js';
import { lines, logicType, plainModules, wrappedModule, type RtlFile } from '../../../verilog.js';
import { portName, unitPortList, unitPorts, type UnitHardware } from '../hardware.js';
import type { FrameFormat, Sizes } from './format.js';

export interface FrameHardware extends UnitHardware {
  readonly format: FrameFormat;
  /** The most that a job of this many frames takes with no stalls. */
  readonly maxCycles: (frames: number) => number;
  /** The unit has given j digits once it has j + lag beats. */
  readonly lag?: number;
}

export interface FrameDesign {
  readonly purpose: string;
  /** The module's logic. It may read the port's signals, by the names in `portSignals`. */
  readonly body: string;
  readonly files?: readonly RtlFile[];
  /** Expressions for the port's inputs. */
  readonly digits?: { readonly valid: string; readonly digit: string };
  readonly trailer?: { readonly valid?: string; readonly value: string };
  readonly refuse?: string;
  readonly busy?: string;
  /** From a frame's first beat until its last digit, or its trailer, is ready. */
  readonly cycles: number;
  readonly lag?: number;
}

/** Gives the design of a unit of these sizes, whose codec has worked out the format. */
export type FrameDesignOf = (sizes: Sizes, format: FrameFormat) => FrameDesign;

/** The port's own cycles: for a job, and for each response. */
const JOB_CYCLES = 2;
const RESPONSE_CYCLES = 4;

const PORT_PARAMETERS = [
  ...(['operandBits', 'resultBits', 'operations', 'parallelBits', 'parallelBeats'] as const),
  ...(['beatBits', 'frameBeats', 'maxFrames', 'summed', 'digitBits', 'digitBeats'] as const),
  ...(['trailerBits', 'trailerBeats'] as const),
];

function portSignals({ parallelBits, beatBits }: FrameFormat): [string, number][] {
  return Object.entries({
    clear: 1,
    first_frame: 1,
    operation: 8,
    parallel: parallelBits,
    beat_valid: 1,
    beat: beatBits,
    ends_frame: 1,
    ends_job: 1,
  });
}

/** Puts a design behind lh_frame_port. */
export function frameHardware(
  { name, family, parameters: sizes }: UnitIdentity,
  format: FrameFormat,
  design: FrameDesign,
): FrameHardware {
  const { operandBits, resultBits } = format;
  const { body, digits, trailer, refuse = "1'b0", busy = "1'b0", cycles, lag } = design;

  const parameters = PORT_PARAMETERS.map((key) => {
    const value = format[key];
    const text = typeof value === 'boolean' ? `1'b${Number(value)}` : value;
    return `.${key.charAt(0).toUpperCase()}${key.slice(1)}(${key.endsWith('Bits') ? text || 1 : text})`;
  });
  const inputs = {
    digit_valid_i: digits?.valid ?? "1'b0",
    digit_i: digits?.digit ?? "1'b0",
    trailer_valid_i: trailer?.valid ?? "1'b1",
    trailer_i: trailer?.value ?? "1'b0",
    refuse_i: refuse,
    busy_i: busy,
  };
  // Lint lets a net that nothing reads pass only if its name says so.
  const code = [body.replace(/\/\/.*/g, ''), ...Object.values(inputs)].join();
  const signals = portSignals(format).map(([signal, bits]) => ({
    signal,
    net: RegExp(`\\b${signal}\\b`).test(code) ? signal : `unused_${signal}`,
    type: logicType(Math.max(1, bits)),
  }));
  const connections = [
    '.clk_i',
    ...unitPorts(operandBits, resultBits).map((port) => `.${portName(port)}`),
    ...signals.map(({ signal, net }) => `.${signal}_o(${net})`),
    ...Object.entries(inputs).map(([port, value]) => `.${port}(${value})`),
  ];

  const module = wrappedModule(
    `${name}_unit`,
    design.purpose,
    `${unitPortList(operandBits, resultBits)}
  // The outputs of lh_frame_port, which describes them and keeps the stream contract.
  ${lines(signals.map(({ net, type }) => `${type} ${net};`))}

  ${body.trim()}

  lh_frame_port #(
    ${parameters.join(',\n    ')}
  ) u_port (
    ${connections.join(',\n    ')}
  );`,
  );

  const responseCycles = cycles + format.trailerBeats + RESPONSE_CYCLES;
  return {
    name,
    family,
    module: `${name}_unit`,
    operandBits,
    resultBits,
    parameters: { ...sizes },
    files: [...(design.files ?? []), ...plainModules(import.meta.url, 'lh_frame_port'), module],
    format,
    lag,
    maxCycles: (frames) =>
      JOB_CYCLES +
      format.parallelBeats +
      responseCycles +
      (frames - 1) * (format.summed ? format.frameBeats : responseCycles),
  };
}

/** The slice of `count` equal fields that holds one of them. The first is highest. */
export function field(signal: string, bits: number, index: number, count: number): string {
  return `${signal}[${bits * (count - index) - 1}:${bits * (count - 1 - index)}]`;
}
