import { strideOf, type DigitSystem } from '../../../../protocol/signed-digits.js';
import { generatedModule, lines, range, type RtlFile } from '../../../verilog.js';
import { wordBits } from '../frame/format.js';
import {
  joinModules,
  normaliserModules,
  onlineModules,
  packed,
  together,
} from '../online/circuit.js';
import { parallelPorts, type Core } from '../online/core.js';
import { coreOf } from '../online/cores.js';
import type { CoreKind } from '../online/operators.js';
import { SEED_BITS } from '../online/selection.js';
import { coreTiming, joinTiming, normaliserTiming, type Timing } from '../online/timing.js';

export type FloatKindOfCore = Exclude<CoreKind, 'multiply_add'>;

interface Rules {
  /** Digits past the operands' last that keep the result accurate once it is normalised: real, complex. */
  readonly guard: readonly [number, number];
  readonly kind: string;
  /** Before the core's leading digits and the normaliser are allowed for. */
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
  root: { guard: [2, 3], kind: 'x_kind', exponent: "((x_exponent + 14'sd1) >>> 1)" },
};

/** What a kind needs beyond its exponent: how it holds an operand back, and whether it changes sign. */
interface Extras {
  readonly logic?: string;
  /** Statements for the cycle in which the heads become known, and for each step. */
  readonly known?: readonly string[];
  readonly stepped?: readonly string[];
  readonly enable?: string;
  readonly pads?: string;
  readonly negate?: string;
  readonly kind?: string;
  readonly files?: readonly RtlFile[];
}

const ALIGNMENT: Extras = {
  logic: `// The operand of the smaller exponent waits, as zeros, for this many steps. Zero never leads.
  logic signed [12:0] gap_q;
  logic x_leads, has_zero, waits_q;

  assign has_zero = x_kind == lh_float_pkg::Zero || y_kind == lh_float_pkg::Zero;
  assign x_leads  = has_zero ? y_kind == lh_float_pkg::Zero : x_exponent > y_exponent;`,
  known: [
    "gap_q <= 13'(x_exponent - y_exponent);",
    'waits_q <= !has_zero && x_exponent != y_exponent;',
  ],
  stepped: [
    "gap_q <= gap_q + (gap_q[12] ? 13'sd1 : -13'sd1);",
    "if (gap_q == 13'sd1 || gap_q == -13'sd1) waits_q <= 1'b0;",
  ],
  enable: 'known_q',
  pads: '{waits_q && gap_q[12], waits_q && !gap_q[12]}',
};

function rootExtras({ isComplex }: DigitSystem, digits: number): Extras {
  const odd = `// An odd exponent is made even by a zero in front.
  logic odd_q;`;
  const shared = { known: ['odd_q <= x_exponent[0];'], stepped: ["odd_q <= 1'b0;"], pads: 'odd_q' };
  if (!isComplex) {
    const kind = 'x_kind == lh_float_pkg::Finite && x_digit_i[1] ? lh_float_pkg::Nan : x_kind';
    return { ...shared, logic: odd, enable: 'known_q', kind };
  }
  return {
    ...shared,
    logic: `${odd}
  logic ${range(2 * SEED_BITS)} seed;
  logic decided, negate;

  // exponent_q allows for the core's leading digit.
  lh_root_branch #(.Digits(${digits})) u_branch (
    .clk_i, .clear_i, .valid_i(x_valid_i), .digit_i(x_digit_i), .operand_turn_i(x_exponent[1:0]),
    .root_turn_i(exponent_q[1:0] - 2'd1), .seed_i(seed), .decided_o(decided), .negate_o(negate)
  );`,
    enable: 'decided',
    negate: 'negate',
    files: [...onlineModules('lh_root_branch')],
  };
}

function extrasOf(kind: FloatKindOfCore, system: DigitSystem, digits: number): Extras {
  if (kind === 'add') return ALIGNMENT;
  if (kind === 'root') return rootExtras(system, digits);
  // The conjugate of radix^e is (-1)^e radix^e.
  return kind === 'conjugate' ? { negate: 'x_exponent[0]' } : {};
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
  const steers = kind === 'root' && system.isComplex;
  const core = coreOf({
    module: `${module}_core`,
    system,
    kind,
    digits,
    last: digits + guard,
    parallelBits: kind === 'constant' ? digits : undefined,
    showsSeed: steers,
  });
  const extras = extrasOf(kind, system, digits);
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
      const searched = steers
        ? { ...steps, lag: steps.lag + 2, latest: steps.latest + steps.pace * (digits - 1) }
        : steps;
      const raw = coreTiming(searched, core);
      const usual = strideOf(system) + guard - core.first;
      const most = kind === 'add' ? strideOf(system) + raw.length : usual;
      return { result: normaliserTiming(raw, digits, usual, most), depths };
    },
  };
}

function operatorModule(module: string, core: Core, rules: Rules, extras: Extras): RtlFile {
  const { system, digits, kind, showsSeed } = core.config;
  const names = ['x', 'y'].slice(0, core.operands);
  const digit = range(system.digitBits);
  const words = kind === 'constant' ? parallelPorts(system) : [];
  const heads = kind === 'constant' ? ['x', 'c'] : names;
  const all = (suffix: string): string => together(names.map((name) => `${name}_${suffix}`));
  const ports = [
    ...['clk_i', 'clear_i'].map((port) => `input  logic ${port}`),
    ...names.flatMap((name) => [
      `input  logic ${name}_valid_i`,
      `input  logic ${digit} ${name}_digit_i`,
    ]),
    ...heads.map((name) => `input  logic [13:0] ${name}_head_i`),
    ...words.map((word) => `input  logic ${range(wordBits(digits))} ${word}`),
    ...['busy_o', 'valid_o', `${digit} digit_o`, '[13:0] head_o'].map(
      (port) => `output logic ${port}`,
    ),
  ];
  const stepped = extras.stepped
    ? `\n    if (take) begin\n      ${lines(extras.stepped, 6)}\n    end`
    : '';
  return generatedModule(
    module,
    `${core.config.module} in floating point, for normalised operands of ${digits} digits. It gives that many
    digits whatever the operands are, so no network of these can deadlock.`,
    `#(
  parameter logic ${range(16 * names.length)} Depths = '0
) (
  ${ports.join(',\n  ')}
);
  logic [1:0] ${heads.map((name) => `${name}_kind`).join(', ')}, kind_q;
  logic signed [13:0] ${heads.map((name) => `${name}_exponent`).join(', ')}, exponent_q;
  logic ${range(names.length)} begun_q;
  logic ${range(names.length * system.digitBits)} step_digits;
  logic ${digit} raw_digit;
  logic known_q, take, step_valid, raw_valid, normalising;

  ${lines(
    heads.flatMap((name) => [
      `assign ${name}_kind     = lh_float_pkg::kind_of(${name}_head_i);`,
      `assign ${name}_exponent = lh_float_pkg::exponent_of(${name}_head_i);`,
    ]),
  )}
  assign busy_o     = take || normalising;
${extras.logic ? `\n  ${extras.logic}\n` : ''}
  always_ff @(posedge clk_i) begin
    begun_q <= begun_q | ${all('valid_i')};
    if (!known_q && &(begun_q | ${all('valid_i')})) begin
      ${lines(
        [
          "known_q <= 1'b1;",
          `kind_q <= ${extras.kind ?? rules.kind};`,
          `exponent_q <= ${rules.exponent}${core.first < 1 ? ` + 14'sd${1 - core.first}` : ''};`,
          ...(extras.known ?? []),
        ],
        6,
      )}
    end${stepped}
    if (clear_i) {begun_q, known_q} <= '0;
  end

  lh_operand_join #(
    .Operands(${names.length}), .Bits(${system.digitBits}), .Steps(${core.steps}), .Pace(${core.pace}),
    .Lengths(${packed(names.map(() => digits))}), .Depths(Depths)
  ) u_join (
    .clk_i, .clear_i, .enable_i(${extras.enable ?? "1'b1"}), .pad_i(${extras.pads ?? "'0"}),
    .valid_i(${all('valid_i')}), .digits_i(${all('digit_i')}),
    .take_o(take), .valid_o(step_valid), .digits_o(step_digits)
  );

  ${core.config.module} u_core (
    .clk_i, .clear_i, .valid_i(step_valid), .digits_i(step_digits),${words.map((word) => ` .${word},`).join('')}${showsSeed ? ' .seed_o(seed),' : ''}
    .valid_o(raw_valid), .digit_o(raw_digit)
  );

  lh_digit_normaliser #(.Complex(1'b${Number(system.isComplex)}), .Length(${core.steps - core.lag}), .Digits(${digits})) u_normaliser (
    .clk_i, .clear_i, .valid_i(raw_valid), .digit_i(raw_digit),
    .negate_i(${extras.negate ?? "1'b0"}), .kind_i(kind_q), .exponent_i(exponent_q),
    .busy_o(normalising), .valid_o, .digit_o, .head_o
  );`,
  );
}
