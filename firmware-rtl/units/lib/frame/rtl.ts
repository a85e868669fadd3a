import { MAX_DIGIT_BITS } from '../../../../protocol/digits.js';
import { generatedModule, lines, plainModule, range, type RtlFile } from '../../../verilog.js';
import { portName, unitPortList, unitPorts, type UnitHardware } from '../hardware.js';

/** The fixed shape of a unit's jobs. lh_record_port says what the words mean. */
export interface RecordShape {
  readonly operations: number;
  readonly settingBits: number;
  readonly beatBits: number;
  readonly recordBeats: number;
  readonly mostRecords: number;
  readonly summed: boolean;
  readonly digitBits: number;
  readonly digitBeats: number;
  readonly tailBits: number;
}

/** A unit's name and sizes. Which sizes a kind takes is in operators.ts. */
export interface Sizes {
  readonly name: string;
  readonly family: string;
  /** In bits, for each part of a complex value. */
  readonly precision: number;
  readonly radix?: number;
  readonly taps?: number;
  readonly degree?: number;
  readonly unknowns?: number;
  readonly terms?: number;
  /** Tells a user's network from another of its name. */
  readonly fingerprint?: number;
}

export interface RecordUnit extends UnitHardware {
  readonly shape: RecordShape & { readonly settingBeats: number; readonly tailBeats: number };
  /** The most that a calm job of this many records takes. */
  readonly maxCycles: (records: number) => number;
  /** It has given j digits once it has j + lag beats. */
  readonly lag?: number;
  /** The place of its first digit: 1 for a fraction, and less if it has leading digits. */
  readonly first: number;
}

export interface RecordDesign {
  readonly purpose: string;
  readonly shape: Partial<RecordShape>;
  /** It may read the port's signals, by the names in `portSignals`. */
  readonly body: string;
  readonly files?: readonly RtlFile[];
  /** Expressions for the port's inputs. */
  readonly digits?: { readonly valid: string; readonly digit: string };
  readonly tail?: { readonly valid?: string; readonly value: string };
  readonly refuse?: string;
  readonly busy?: string;
  /** From a record's first beat until its last digit, or its tail, is ready. */
  readonly cycles: number;
  readonly lag?: number;
  readonly first?: number;
}

const USUAL_SHAPE: RecordShape = {
  operations: 1,
  settingBits: 0,
  beatBits: 0,
  recordBeats: 0,
  mostRecords: 1,
  summed: false,
  digitBits: 0,
  digitBeats: 0,
  tailBits: 0,
};

/** The port's own cycles: for a job, and for each answer. */
const JOB_CYCLES = 2;
const ANSWER_CYCLES = 4;

/** Wide enough for a beat. A stream that carries a long word and no beats is as wide as can be. */
function streamBits(beatBits: number, wordBits: number): number {
  return Math.max(2, beatBits, Math.min(wordBits, beatBits > 0 ? 16 : MAX_DIGIT_BITS));
}

function portSignals({ settingBits, beatBits }: RecordShape): [string, number][] {
  return Object.entries({
    clear: 1,
    first_record: 1,
    operation: 8,
    setting: settingBits,
    beat_valid: 1,
    beat: beatBits,
    ends_record: 1,
    ends_job: 1,
  });
}

/** Puts a design behind lh_record_port. */
export function recordUnit({ name, family, ...sizes }: Sizes, design: RecordDesign): RecordUnit {
  const given = { ...USUAL_SHAPE, ...design.shape };
  const operandBits = streamBits(given.beatBits, given.settingBits);
  const resultBits = streamBits(given.digitBits, given.tailBits);
  const shape = {
    ...given,
    settingBeats: Math.ceil(given.settingBits / operandBits),
    tailBeats: Math.ceil(given.tailBits / resultBits),
  };
  const { body, digits, tail, refuse = "1'b0", busy = "1'b0", cycles, lag, first = 1 } = design;

  const code = [
    body.replace(/\/\/.*/g, ''),
    digits?.valid,
    digits?.digit,
    tail?.value,
    busy,
  ].join();
  const signals = portSignals(shape);
  const spare = signals.flatMap(([signal]) => (RegExp(`\\b${signal}\\b`).test(code) ? [] : signal));
  const parameters = Object.entries({ operandBits, resultBits, ...shape }).map(([key, value]) => {
    const text = typeof value === 'boolean' ? `1'b${Number(value)}` : value;
    return `.${key.charAt(0).toUpperCase()}${key.slice(1)}(${key.endsWith('Bits') ? text || 1 : text})`;
  });
  const inputs = {
    digit_valid_i: digits?.valid ?? "1'b0",
    digit_i: digits?.digit ?? "1'b0",
    tail_valid_i: tail?.valid ?? "1'b1",
    tail_i: tail?.value ?? "1'b0",
    refuse_i: refuse,
  };

  const module = generatedModule(
    `${name}_unit`,
    design.purpose,
    `${unitPortList(operandBits, resultBits)}
  ${lines(signals.map(([signal, bits]) => `logic ${bits > 1 ? `${range(bits)} ` : ''}${signal};`))}

  ${body.trim()}

  lh_record_port #(
    ${parameters.join(',\n    ')}
  ) u_port (
    .clk_i,
    ${lines(
      unitPorts(operandBits, resultBits).map((port) => `.${portName(port)},`),
      4,
    )}
    ${lines(
      [
        ...signals.map(([signal]) => `.${signal}_o(${signal}),`),
        ...Object.entries(inputs).map(([port, value]) => `.${port}(${value}),`),
        '// The cast drops the outputs of the port that this unit has no need of.',
      ],
      4,
    )}
    .busy_i(1'({${[...spare, busy].join(', ')}}))
  );`,
  );

  const answerCycles = cycles + shape.tailBeats + ANSWER_CYCLES;
  return {
    name,
    family,
    module: `${name}_unit`,
    operandBits,
    resultBits,
    parameters: { ...sizes },
    files: [...(design.files ?? []), plainModule('lh_record_port', import.meta.url), module],
    shape,
    lag,
    first,
    maxCycles: (records) =>
      JOB_CYCLES +
      shape.settingBeats +
      answerCycles +
      (records - 1) * (shape.summed ? shape.recordBeats : answerCycles),
  };
}

/** A record that is one wide term, gathered in `term_q`. `whole_q` and `final_q` go with it. */
export function gatheredTerm(bits: number): { shape: Partial<RecordShape>; text: string } {
  const recordBeats = Math.ceil(bits / MAX_DIGIT_BITS);
  return {
    shape: { recordBeats, beatBits: Math.ceil(bits / recordBeats) },
    text: `logic ${range(bits)} term_q;
  logic whole_q, final_q;

  always_ff @(posedge clk_i) begin
    if (beat_valid) term_q <= ${bits}'({term_q, beat});
    whole_q <= beat_valid && ends_record && !clear;
    final_q <= beat_valid && ends_job && !clear;
  end`,
  };
}

/** A word of the setting has two bits above its point, since an imaginary part may reach 2. */
export const wordBits = (fractionBits: number): number => fractionBits + 2;

/** The slice of `count` equal fields that holds one of them. The first is highest. */
export function field(signal: string, bits: number, index: number, count: number): string {
  return `${signal}[${bits * (count - index) - 1}:${bits * (count - 1 - index)}]`;
}
