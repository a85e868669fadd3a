import { strideOf, type DigitSystem } from '../../../../protocol/signed-digits.js';
import {
  concatenation,
  lines,
  plainModules,
  port,
  range,
  wrappedModule,
  type RtlFile,
} from '../../../verilog.js';
import { wordBits } from '../frame/format.js';
import { joinModules, normaliserModules } from '../online/circuit.js';
import { parallelPorts, type Core } from '../online/core.js';
import { coreOf } from '../online/cores.js';
import { formulaOf, type CoreKind } from '../online/operators.js';
import { SEED_BITS } from '../online/selection.js';
import { coreTiming, joinTiming, normaliserTiming, type Timing } from '../online/timing.js';

export type FloatKindOfCore = Exclude<CoreKind, 'multiply_add'>;

export const FIELD_BITS = 'lh_float_pkg::FieldBits';

interface Rules {
  /** Digits past the operands' last that keep the result accurate once it is normalised: real, complex. */
  readonly guard: readonly [number, number];
  /** Expressions for the result's kind, and its exponent before any integer digit or normalising. */
  readonly kind: string;
  readonly exponent: string;
}

const product = (other: string): Rules => ({
  guard: [4, 4],
  kind: `lh_float_pkg::product_kind(x_kind, ${other}_kind)`,
  exponent: `x_exponent + ${other}_exponent`,
});

const RULES: Record<FloatKindOfCore, Rules> = {
  add: {
    guard: [3, 4],
    kind: 'lh_float_pkg::sum_kind(x_kind, y_kind)',
    exponent: '(x_leads ? x_exponent : y_exponent)',
  },
  multiply: product('y'),
  square: product('x'),
  conjugate: product('x'),
  constant: product('c'),
  divide: {
    guard: [2, 4],
    kind: 'lh_float_pkg::quotient_kind(x_kind, y_kind)',
    exponent: 'x_exponent - y_exponent',
  },
  root: {
    guard: [2, 3],
    kind: 'x_kind',
    exponent: "((x_exponent + WideBits'(1)) >>> 1)",
  },
};

/** What a kind needs beyond its exponent: how it holds an operand back, and whether it changes sign. */
interface Extras {
  readonly logic?: string;
  /** Statements for the cycle in which the exponent fields become known, and for each step. */
  readonly known?: readonly string[];
  readonly stepped?: readonly string[];
  readonly enable?: string;
  readonly pads?: string;
  readonly negate?: string;
  readonly kind?: string;
  readonly files?: readonly RtlFile[];
}

const ALIGNMENT: Extras = {
  logic: `// Alignment: the operand of the smaller exponent is padded with zeros for |gap_q| steps, while
  // waits_q is high. A difference of two exponents needs one more bit. Zero never leads.
  localparam int GapBits = lh_float_pkg::ExponentBits + 1;
  logic signed [GapBits-1:0] gap_q;
  logic x_leads, has_zero, waits_q;

  assign has_zero = x_kind == lh_float_pkg::Zero || y_kind == lh_float_pkg::Zero;
  assign x_leads  = has_zero ? y_kind == lh_float_pkg::Zero : x_exponent > y_exponent;`,
  known: [
    "gap_q <= GapBits'(x_exponent - y_exponent);",
    'waits_q <= !has_zero && x_exponent != y_exponent;',
  ],
  // The minus signs are inside the casts, since Yosys loses one that stands before a named width.
  stepped: [
    "gap_q <= gap_q + (gap_q[GapBits-1] ? GapBits'(1) : GapBits'(-1));",
    "if (gap_q == GapBits'(1) || gap_q == GapBits'(-1)) waits_q <= 1'b0;",
  ],
  enable: 'known_q',
  pads: '{waits_q && gap_q[GapBits-1], waits_q && !gap_q[GapBits-1]}',
};

function rootExtras({ isComplex }: DigitSystem): Extras {
  const odd = `// An odd exponent is made even by a zero in front.
  logic odd_q;`;
  const shared = { known: ['odd_q <= x_exponent[0];'], stepped: ["odd_q <= 1'b0;"], pads: 'odd_q' };
  if (!isComplex) {
    // A normalised operand has the sign of its first digit.
    const kind =
      'x_kind == lh_float_pkg::Finite && x_digit_i[DigitBits-1] ? lh_float_pkg::Nan : x_kind';
    return { ...shared, logic: odd, enable: 'known_q', kind };
  }
  return {
    ...shared,
    logic: `${odd}

  // The core's seed, {re, im}, which tells which of the two roots it gives.
  localparam int SeedBits = ${SEED_BITS};
  logic [2*SeedBits-1:0] seed;
  logic decided, negate;

  // The seed's exponent is one less than exponent_q, which counts the core's integer digit.
  lh_root_branch #(.Digits(Digits), .SeedBits(SeedBits)) u_branch (
    .clk_i, .clear_i, .valid_i(x_valid_i), .digit_i(x_digit_i),
    .operand_phase_i(x_exponent[1:0]), .root_phase_i(exponent_q[1:0] - 2'd1),
    .seed_i(seed), .decided_o(decided), .negate_o(negate)
  );`,
    enable: 'decided',
    negate: 'negate',
    files: plainModules(import.meta.url, 'lh_root_branch'),
  };
}

function extrasOf(kind: FloatKindOfCore, system: DigitSystem): Extras {
  if (kind === 'add') return ALIGNMENT;
  if (kind === 'root') return rootExtras(system);
  const logic =
    '// conj(r^e) = (-1)^e r^e, so the normaliser negates the result if x has an odd exponent.';
  return kind === 'conjugate' ? { logic, negate: 'x_exponent[0]' } : {};
}

export interface FloatOperator {
  readonly module: string;
  readonly files: readonly RtlFile[];
  /** Its result's timing, and its queues' depths, for operands that come like these. */
  timing(operands: readonly Timing[]): { result: Timing; depths: number[] };
}

/** A core with its queues, its exponent and its normaliser. It takes and gives `digits` digits. */
export function floatOperator(
  prefix: string,
  system: DigitSystem,
  kind: FloatKindOfCore,
  digits: number,
): FloatOperator {
  const module = `${prefix}_${kind}`;
  const guard = RULES[kind].guard[system.isComplex ? 1 : 0];
  const picksBranch = kind === 'root' && system.isComplex;
  const core = coreOf({
    module: `${module}_core`,
    system,
    kind,
    digits,
    last: digits + guard,
    parallelBits: kind === 'constant' ? digits : undefined,
    showsSeed: picksBranch,
  });
  const extras = extrasOf(kind, system);
  const files = [...normaliserModules(), ...joinModules(), ...(extras.files ?? []), core.file];
  return {
    module,
    files: [...files, operatorModule(module, core, RULES[kind], extras)],
    timing: (operands) => {
      const { timing: steps, depths } = joinTiming(operands, {
        ...core,
        wait: extras.enable ? 1 : 0,
        shifts: kind === 'add' || kind === 'root',
      });
      // The branch may take a whole operand to show, and as a rule takes two digits.
      const searched = picksBranch
        ? { ...steps, lag: steps.lag + 2, latest: steps.latest + steps.interval * (digits - 1) }
        : steps;
      const raw = coreTiming(searched, core);
      const usual = strideOf(system) + guard - core.first;
      const max = kind === 'add' ? strideOf(system) + raw.length : usual;
      return { result: normaliserTiming(raw, digits, usual, max), depths };
    },
  };
}

function operatorModule(module: string, core: Core, rules: Rules, extras: Extras): RtlFile {
  const { system, digits, kind, showsSeed } = core.config;
  const names = ['x', 'y'].slice(0, core.operands);
  const words = kind === 'constant' ? parallelPorts(system) : [];
  const fields = kind === 'constant' ? ['x', 'c'] : names;
  const all = (suffix: string): string => concatenation(names.map((name) => `${name}_${suffix}`));
  const fieldPort = (name: string, of: string): string =>
    port(
      name,
      `The exponent field of ${of}, which holds still from the first digit on.`,
      FIELD_BITS,
    );
  const stream = (prefix: string, end: string, of: string): string[] => [
    port(`${prefix}valid_${end}`, `High when ${prefix}digit_${end} holds the next digit of ${of}.`),
    port(`${prefix}digit_${end}`, '', system.digitBits),
    fieldPort(`${prefix}exp_field_${end}`, of),
  ];
  const ports = [
    port('clk_i'),
    port('clear_i', 'High for a cycle before each operation.'),
    ...names.flatMap((name) => stream(`${name}_`, 'i', name)),
    ...(kind === 'constant' ? [fieldPort('c_exp_field_i', 'c')] : []),
    ...words.map((word, part) =>
      port(
        word,
        part ? '' : `The mantissa of c, in two's complement with ${digits} fraction bits.`,
        wordBits(digits),
      ),
    ),
    port('busy_o', 'High in each cycle in which the core takes a step or the normaliser works.'),
    ...stream('', 'o', 'z'),
  ];
  const known = [
    "known_q <= 1'b1;",
    `kind_q <= ${extras.kind ?? rules.kind};`,
    `exponent_q <= ${rules.exponent}${core.first < 1 ? " + WideBits'(IntegerDigits)" : ''};`,
    ...(extras.known ?? []),
  ];
  const stepped = extras.stepped
    ? `\n    if (take) begin\n      ${lines(extras.stepped, 6)}\n    end`
    : '';
  return wrappedModule(
    module,
    `Floating on-line z = ${formulaOf(kind)} in radix 2${system.isComplex ? 'j' : ''}, on normalised operands of ${digits} digits.

    Digits pass through u_join, which aligns the operands, the fixed-point u_core, and u_normaliser. The result's kind and exponent are worked out once every operand has begun. It gives ${digits} digits whatever the operands are, so no network of these operators can deadlock.`,
    `#(
  // The depth of each operand's FIFO, in 16 bits. That of x is highest.
  parameter logic ${range(16 * names.length)} Depths = '0
) (
  ${ports.join(',\n  ')}
);
  localparam int KindBits = lh_float_pkg::KindBits;
  localparam int WideBits = lh_float_pkg::WideBits;
  // A digit is a sign, and then a magnitude.
  localparam int DigitBits = ${system.digitBits};
  localparam int Digits = ${digits};
  // The core gives these digits before the point, and these past the operands' last. Guard digits
  // keep the result accurate when the normaliser shifts it left.
  localparam int IntegerDigits = ${1 - core.first};
  localparam int GuardDigits = ${core.config.last - digits};
  localparam int CoreDigits = IntegerDigits + Digits + GuardDigits;
  // The core's steps that give no digit, and its initiation interval.
  localparam int WarmUpSteps = ${core.warmUpSteps};
  localparam int Interval = ${core.interval};

  // kind_q and exponent_q are the result's, before it is normalised.
  logic [KindBits-1:0] ${fields.map((name) => `${name}_kind`).join(', ')}, kind_q;
  logic signed [WideBits-1:0] ${fields.map((name) => `${name}_exponent`).join(', ')}, exponent_q;
  // A bit for each operand, high after its first digit. known_q is high once all are.
  logic ${range(names.length)} begun_q;
  logic known_q;
  logic [${names.length > 1 ? '2*' : ''}DigitBits-1:0] step_digits;
  logic [DigitBits-1:0] core_digit;
  logic take, step_valid, core_valid, normalising;

  ${lines(
    fields.flatMap((name) => [
      `assign ${name}_kind     = lh_float_pkg::kind_of(${name}_exp_field_i);`,
      `assign ${name}_exponent = lh_float_pkg::exponent_of(${name}_exp_field_i);`,
    ]),
  )}
  assign busy_o     = take || normalising;
${extras.logic ? `\n  ${extras.logic}\n` : ''}
  always_ff @(posedge clk_i) begin
    begun_q <= begun_q | ${all('valid_i')};
    if (!known_q && &(begun_q | ${all('valid_i')})) begin
      ${lines(known, 6)}
    end${stepped}
    if (clear_i) {begun_q, known_q} <= '0;
  end

  lh_operand_join #(
    .Operands(${names.length}), .Bits(DigitBits), .Steps(WarmUpSteps + CoreDigits), .Interval(Interval),
    .Lengths(${concatenation(names.map(() => "16'(Digits)"))}), .Depths(Depths)
  ) u_join (
    .clk_i, .clear_i, .enable_i(${extras.enable ?? "1'b1"}), .pad_i(${extras.pads ?? "'0"}),
    .valid_i(${all('valid_i')}), .digits_i(${all('digit_i')}),
    .take_o(take), .valid_o(step_valid), .digits_o(step_digits)
  );

  ${core.config.module} u_core (
    .clk_i, .clear_i, .valid_i(step_valid), .digits_i(step_digits),${words.map((word) => ` .${word},`).join('')}${showsSeed ? ' .seed_o(seed),' : ''}
    .valid_o(core_valid), .digit_o(core_digit)
  );

  lh_digit_normaliser #(.Complex(1'b${Number(system.isComplex)}), .Length(CoreDigits), .Digits(Digits)) u_normaliser (
    .clk_i, .clear_i, .valid_i(core_valid), .digit_i(core_digit),
    .negate_i(${extras.negate ?? "1'b0"}), .kind_i(kind_q), .exponent_i(exponent_q),
    .busy_o(normalising), .valid_o, .digit_o, .exp_field_o
  );`,
  );
}
