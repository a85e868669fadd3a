import type { DigitSystem } from '../../../../protocol/signed-digits.js';
import {
  concatenation,
  lines,
  port,
  range,
  wrappedModule,
  type Bits,
  type RtlFile,
} from '../../../verilog.js';
import { wordBits } from '../frame/format.js';
import { signatureOf, type CoreKind } from './operators.js';
import {
  functionsFor,
  minus,
  named,
  plus,
  Register,
  shifted,
  sumOf,
  turnedSum,
  variablesOf,
  type Sum,
} from './sums.js';

/** A fixed-point on-line operator. It takes a step whenever it is given a digit of each operand. */
export interface CoreConfig {
  readonly module: string;
  readonly system: DigitSystem;
  readonly kind: CoreKind;
  /** The digits of its longest operand. */
  readonly digits: number;
  /** The position of the last result digit that is wanted. */
  readonly last: number;
  /** The caller knows that the result is a fraction, so it needs no leading digits. */
  readonly isFraction?: boolean;
  /** Fraction bits of a parallel operand: the constant, or an addend to a product. */
  readonly parallelBits?: number;
  /** A complex root also gives its seed. */
  readonly showsSeed?: boolean;
  /** A real root takes unsigned digits up to 5, which represent four times its operand. */
  readonly takesSumOfSquares?: boolean;
}

export interface Core {
  readonly config: CoreConfig;
  readonly file: RtlFile;
  readonly operands: number;
  /** The position of its first digit. */
  readonly first: number;
  /** Steps before the one that gives its first digit. */
  readonly warmUpSteps: number;
  readonly steps: number;
  /** The initiation interval: the fewest cycles from one step to the next. */
  readonly interval: number;
  /** Cycles from a step to its digit. */
  readonly pipeline: number;
}

export const parallelPorts = ({ isComplex }: DigitSystem): string[] =>
  isComplex ? ['c_re_i', 'c_im_i'] : ['c_i'];

/** The parts of a core's header and ports that differ from one recurrence to another. */
interface Summary {
  readonly purpose: string;
  /** W[j] and z_j, a formula or a sentence to a line. */
  readonly recurrence: readonly string[];
  /** The stage in which the residual changes. */
  readonly updates: number;
  readonly interval?: number;
  readonly operandBits?: number;
}

/** What the recurrences write their modules with. */
export class CoreText {
  /** The position of the first result digit. */
  readonly first: number;
  readonly operands: number;
  readonly ports: string[] = [];
  readonly declarations: string[] = [];
  readonly functions: string[] = [];
  readonly wires: string[] = [];
  /** The statements of each pipeline stage. */
  readonly stages: string[][] = [];
  readonly clears: string[] = [];
  readonly #constants = new Map<string, string>();
  readonly #variables: string[][] = [];

  /** `delay` counts the operand digits that are read before the digit of position 1 is given. */
  constructor(
    readonly config: CoreConfig,
    readonly delay: number,
  ) {
    const { system, kind, digits, last, isFraction } = config;
    const { serial, firstPosition } = signatureOf(kind, system);
    this.operands = serial;
    this.first = isFraction ? 1 : firstPosition;
    this.constant('RadixBits', system.radixBits, 'log2 |r|: the shift that multiplies by |r|.');
    this.constant('DigitBits', system.digitBits, 'A digit is a sign, and then a magnitude.');
    this.constant('Digits', digits, 'The digits of the longest operand.');
    this.constant('Delay', delay, 'The on-line delay.');
    this.constant('FirstPosition', this.first, 'The position of the first result digit.');
    this.constant('LastPosition', last, 'The position of the last result digit.');
    this.constant('WarmUpSteps', 'FirstPosition + Delay - 2', 'Steps that give no digit.');
  }

  /** A localparam, which is left out if nothing reads it. */
  constant(name: string, value: Bits, reason: string): string {
    this.#constants.set(name, `// ${reason}\n  localparam int ${name} = ${value};`);
    return name;
  }

  declare(comment: string, ...declarations: string[]): void {
    this.declarations.push(`// ${comment}`, ...declarations);
  }

  register(name: string, bits: string, comment: string, cleared = true): Register {
    const register = new Register(name, bits, this.config.system.isComplex);
    this.declare(comment, register.declaration);
    if (cleared) this.clears.push(...register.names.map((part) => `${part} <= '0;`));
    return register;
  }

  /** A copy of an operand's digit, for the stage after the first. */
  held(digit: string, bits: Bits = 'DigitBits'): string {
    this.declare(`${digit}_n, held for stage 1.`, `logic ${range(bits)} ${digit}_q;`);
    this.stage(0, `${digit}_q <= ${digit};`);
    return `${digit}_q`;
  }

  /** The parallel operand c. */
  parallel(fractionBits: number): Sum {
    const names = parallelPorts(this.config.system);
    const comment = `c, with ${fractionBits} fraction bits. It must hold still from clear_i to the last step.`;
    const declarations = names.map(
      (name) => `input  logic signed ${range(wordBits(fractionBits))} ${name}`,
    );
    this.ports.push(`// ${comment}\n  ${declarations.join(',\n  ')}`);
    return sumOf(...names.map((name) => `Wide'(${name})`));
  }

  stage(index: number, ...statements: string[]): void {
    (this.stages[index] ??= []).push(...statements);
  }

  /** Assigns a variable local to a stage. Unlike a net, it costs an idle core's emulator nothing. */
  variable(stage: number, name: string, value: string, bits: Bits = 'Wide'): string {
    (this.#variables[stage] ??= []).push(`logic ${range(bits)} ${name};`);
    return `${name} = ${value};`;
  }

  /** Loads a register with a sum, whose named terms become variables. */
  load(stage: number, register: Register, sum: Sum): void {
    const terms = variablesOf(sum).map(([name, value]) => this.variable(stage, name, value));
    this.stage(stage, ...terms, ...register.set(sum));
  }

  /** Counts the positions of a number's digits from `first`. It returns the statements of a step. */
  position(name: string, first: number, digits: string): string[] {
    const [weight, phase] = [`${name}_weight_q`, `${name}_phase_q`];
    this.declare(
      `One-hot: |r|^-k, for the position k of the next ${name} digit.`,
      `logic [${digits}-1:0] ${weight};`,
    );
    this.clears.push(`${weight} <= {1'b1, {(${digits} - 1){1'b0}}};`);
    const advance = `${weight} <= ${weight} >> 1;`;
    if (!this.config.system.isComplex) return [advance];
    this.declare(
      'k mod 4. The weight r^-k is imaginary at 1 and 3, and negative at 1 and 2.',
      `logic [1:0] ${phase};`,
    );
    this.clears.push(`${phase} <= 2'd${first & 3};`);
    return [advance, `${phase} <= ${phase} + 2'd1;`];
  }

  /** Adds a digit at a position to a register, which may have `fewer` fraction bits than the weight. */
  append(stage: number, register: Register, digit: string, position: string, fewer = ''): string[] {
    const { isComplex } = this.config.system;
    const { name, names, bits } = register;
    const negative = `${digit}[DigitBits-1]${isComplex ? ` ^ (^${position}_phase_q)` : ''}`;
    const weight = `Wide'(${position}_weight_q)${fewer && ` >> (${fewer})`}`;
    const value = `${bits}'(weighted(4'(${digit}[DigitBits-2:0]), ${negative}, ${weight}))`;
    const [re = '', im = ''] = names.map((part) => `${part} <= ${part} + ${name}_increment;`);
    return [
      this.variable(stage, `${name}_increment`, value, bits),
      ...(isComplex ? [`if (${position}_phase_q[0]) ${im}`, `else ${re}`] : [re]),
    ];
  }

  /** A register for X[j] or Y[j], from the first `digits` digits of that operand. */
  prefix(digit: string, digits = 'Digits'): Register {
    const why = this.config.system.isComplex ? ', since an imaginary part may reach 2' : '';
    const reason = `An operand's prefix has a sign and one integer bit${why}.`;
    const bits = this.constant('PrefixBits', `${digits} + 2`, reason);
    const comment = `${digit.toUpperCase()}[j]${digits === 'Digits' ? '' : `, up to position ${digits}`}.`;
    const register = this.register(`${digit}_prefix`, bits, comment);
    this.stage(0, ...this.append(0, register, digit, 'operand'));
    return register;
  }

  /** W = r (W - taken) + r^(1 - Delay) term. The magnitude of that power is in where W's point lies. */
  updateResidual(stage: number, residual: Register, taken: Sum, term: Sum): void {
    const { isComplex } = this.config.system;
    const rest = shifted(plus(named('shifted_w', residual.value), minus(taken)), 'RadixBits');
    const turned = isComplex ? ' Powers of sqrt(-1) swap parts and signs.' : '';
    this.stage(stage, `// W[j]. A shifted term has been multiplied by |r|.${turned}`);
    const turn = (sum: Sum, turns: number): Sum => (isComplex ? turnedSum(sum, turns) : sum);
    this.load(stage, residual, plus(turn(rest, 1), turn(term, 1 - this.delay)));
  }

  finish(summary: Summary): Core {
    const { config, first, operands, delay, stages } = this;
    const { updates, interval = 1 } = summary;
    const warmUpSteps = delay + first - 2;
    const pipeline = stages.length;
    const names = ['x', 'y'].slice(0, operands);
    this.stage(
      updates,
      `warm_q <= ${warmUpSteps > 0 ? "{warm_q[WarmUpSteps-1:0], 1'b1}" : "1'b1"};`,
    );
    this.constant('Stages', pipeline, 'Cycles from a step to its digit.');
    const block = (opening: string, statements: readonly string[]): string =>
      `${opening}\n      ${lines(statements, 6)}\n    end`;
    const blocks = stages.map((statements, stage) =>
      block(`if (${stage ? `stage_q[${stage - 1}]` : 'valid_i'}) begin : stage${stage}`, [
        ...(this.#variables[stage] ?? []),
        ...statements,
      ]),
    );
    const logic = `assign ${concatenation(names)} = digits_i;
  assign selecting = warm_q[WarmUpSteps];
  assign valid_o = stage_q[Stages-1] && selecting;
  ${lines(this.wires)}

  always_ff @(posedge clk_i) begin
    stage_q <= ${pipeline > 1 ? '{stage_q[Stages-2:0], valid_i}' : 'valid_i'};
    ${lines(blocks, 4)}
    ${block('if (clear_i) begin', ["{stage_q, warm_q} <= '0;", ...this.clears])}
  end`;
    const body = `// The operand digits of position n.
  logic ${range(summary.operandBits ?? 'DigitBits')} ${names.join(', ')};
  // Bit i is high i + 1 cycles after a step.
  logic [Stages-1:0] stage_q;
  // Fills with a one for each step. Once it is full, selecting is high and result digits begin.
  logic [WarmUpSteps:0] warm_q;
  logic selecting;
  ${lines(this.declarations)}

  ${[functionsFor(config.system, logic), ...this.functions].join('\n\n  ')}

  ${logic}`;
    const file = wrappedModule(
      config.module,
      this.#header(summary),
      `(\n  ${this.#portList(summary)}\n);\n  ${lines(this.#constantsOf(body))}\n\n  ${body}`,
    );
    const steps = config.last + delay - 1;
    return { config, file, operands, first, warmUpSteps, steps, interval, pipeline };
  }

  #header({ purpose, recurrence, interval = 1 }: Summary): string {
    const { isComplex, radixBits, digitBits } = this.config.system;
    const largest = 2 ** (digitBits - 1) - 1;
    const radix = isComplex ? '2j, that is 2 sqrt(-1)' : 2 ** radixBits;
    const prefixes = this.operands > 1 ? 'X[j] and Y[j] are the operands' : 'X[j] is the operand';
    return `${purpose}

      Radix:               r = ${radix}. A digit of position k weighs r^-k.
      Digit set:           -${largest} to ${largest}, in sign and magnitude.
      On-line delay:       Delay = ${this.delay}, the digits read of each operand before z_1 is given.
      Initiation interval: ${interval > 1 ? `${interval} cycles` : '1 cycle'} from one step to the next, at least.

      Step j reads the operand digits of position n = j + Delay - 1 and, from j = ${this.first} on, gives z_j. ${prefixes} up to position n, Z[j] is the result up to z_j, and W[j] is the residual.

      ${recurrence.join('\n')}`;
  }

  #portList({ operandBits = this.config.system.digitBits }: Summary): string {
    const digits = this.operands > 1 ? '{x_n, y_n}' : 'x_n';
    return [
      port('clk_i'),
      port('clear_i', 'High for a cycle before each operation.'),
      port('valid_i', `High for one cycle in each step, when digits_i holds ${digits}.`),
      port('digits_i', '', this.operands * operandBits),
      ...this.ports,
      port('valid_o', 'High for one cycle when digit_o holds z_j.'),
      port('digit_o', '', this.config.system.digitBits),
    ].join(',\n  ');
  }

  /** The localparams that the text reads, itself or through others. */
  #constantsOf(text: string): string[] {
    const kept: string[] = [];
    for (const [name, source] of [...this.#constants].reverse()) {
      const code = [text, ...kept].join('\n').replace(/\/\/.*/g, '');
      if (RegExp(`\\b${name}\\b`).test(code)) kept.unshift(source);
    }
    return kept;
  }
}
