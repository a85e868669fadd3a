import type { DigitSystem } from '../../../../protocol/signed-digits.js';
import { generatedModule, lines, range, type RtlFile } from '../../../verilog.js';
import type { CoreKind } from './operators.js';
import { functionsFor, Register, shifted, sumOf, turnedSum, type Sum } from './sums.js';

/** A fixed-point on-line operator. It takes a step whenever it is given a digit of each operand. */
export interface CoreConfig {
  readonly module: string;
  readonly system: DigitSystem;
  readonly kind: CoreKind;
  /** Of its longest operand. */
  readonly digits: number;
  /** The place of the last result digit that is wanted. */
  readonly last: number;
  /** The caller knows that the result is a fraction, so it needs no leading digits. */
  readonly isFraction?: boolean;
  /** Fraction bits of a parallel operand: the constant, or an addend to a product. */
  readonly parallelBits?: number;
  /** A complex root also gives its seed. */
  readonly showsSeed?: boolean;
  /** A real root takes unsigned digits up to 5, which spell four times its operand. */
  readonly takesSumOfSquares?: boolean;
}

export interface Core {
  readonly config: CoreConfig;
  readonly file: RtlFile;
  readonly operands: number;
  /** The place of its first digit. */
  readonly first: number;
  /** Steps before the one that gives its first digit. */
  readonly lag: number;
  readonly steps: number;
  /** Cycles from one step to the next, and from a step to its digit. */
  readonly pace: number;
  readonly pipeline: number;
}

export const parallelPorts = ({ isComplex }: DigitSystem): string[] =>
  isComplex ? ['c_re_i', 'c_im_i'] : ['c_i'];

/** What the recurrences write their modules with. */
export class CoreText {
  readonly ports: string[] = [];
  readonly declarations: string[] = [];
  readonly functions: string[] = [];
  readonly wires: string[] = [];
  /** The statements of each pipeline stage. */
  readonly stages: string[][] = [];
  readonly clears: string[] = [];
  readonly lag: number;

  /** `delay` counts the operand digits that are read before the digit of place 1 is given. */
  constructor(
    readonly config: CoreConfig,
    readonly delay: number,
    readonly first: number,
  ) {
    this.lag = delay + first - 2;
  }

  /** The result's digits have begun. */
  get selecting(): string {
    return `warm_q[${this.lag}]`;
  }

  register(name: string, bits: number, cleared = true): Register {
    const register = new Register(name, bits, this.config.system.isComplex);
    this.declarations.push(register.declaration);
    if (cleared) this.clears.push(...register.names.map((part) => `${part} <= '0;`));
    return register;
  }

  /** A copy of an operand's digit, for the stage after the first. */
  held(digit: string, bits = this.config.system.digitBits): string {
    this.declarations.push(`logic ${range(bits)} ${digit}_q;`);
    this.stage(0, `${digit}_q <= ${digit};`);
    return `${digit}_q`;
  }

  parallel(bits: number): Sum {
    const names = parallelPorts(this.config.system);
    this.ports.push(...names.map((name) => `input  logic signed ${range(bits)} ${name}`));
    return sumOf(...names.map((name) => `Wide'(${name})`));
  }

  stage(index: number, ...statements: string[]): void {
    (this.stages[index] ??= []).push(...statements);
  }

  /** The weight of the next digit, from the place `first` on. In radix 2j it also turns. */
  place(name: string, first: number, fractionBits: number): { advance: string[] } {
    const bits = fractionBits - first + 1;
    const { isComplex } = this.config.system;
    this.declarations.push(`logic ${range(bits)} ${name}_q;`);
    this.clears.push(`${name}_q <= {1'b1, ${bits - 1}'d0};`);
    if (isComplex) {
      this.declarations.push(`logic [1:0] ${name}_turn_q;`);
      this.clears.push(`${name}_turn_q <= 2'd${first & 3};`);
    }
    const turning = isComplex ? [`${name}_turn_q <= ${name}_turn_q + 2'd1;`] : [];
    return { advance: [`${name}_q <= ${name}_q >> 1;`, ...turning] };
  }

  /** Adds a digit at a place to a register that has `fewer` fraction bits than the place. */
  append({ names, bits }: Register, digit: string, place: string, fewer = 0): string[] {
    const { isComplex, digitBits } = this.config.system;
    const negative = `${digit}[${digitBits - 1}]${isComplex ? ` ^ (^${place}_turn_q)` : ''}`;
    const weight = `Wide'(${place}_q)${fewer ? ` >> ${fewer}` : ''}`;
    const [re = '', im = ''] = names.map(
      (name) =>
        `${name} <= ${name} + ${bits}'(placed(4'(${digit}[${digitBits - 2}:0]), ${negative}, ${weight}));`,
    );
    return isComplex ? [`if (${place}_turn_q[0]) ${im}`, `else ${re}`] : [re];
  }

  timesRadix(sum: Sum): Sum {
    const { isComplex, radixBits } = this.config.system;
    return turnedSum(shifted(sum, radixBits), isComplex ? 1 : 0);
  }

  /** The direction of radix^(1 - delay). Its size is in where the residual's point lies. */
  delayed(sum: Sum): Sum {
    return turnedSum(sum, this.config.system.isComplex ? 1 - this.delay : 0);
  }

  /** `updates` is the stage in which the residual changes. */
  finish(
    purpose: string,
    { operands, wide, updates, pace = 1, operandBits = this.config.system.digitBits }: Summary,
  ): Core {
    const { config, lag, first, delay, stages } = this;
    const { digitBits } = config.system;
    const names = ['x', 'y'].slice(0, operands);
    this.stage(updates, `warm_q <= ${lag + 1}'({warm_q, 1'b1});`);
    const go = (stage: number): string => (stage === 0 ? 'valid_i' : `stage_q[${stage - 1}]`);
    const block = (condition: string, statements: readonly string[]): string =>
      `if (${condition}) begin\n      ${lines(statements, 6)}\n    end`;
    const logic = `${lines(this.wires)}
  assign {${names.join(', ')}} = digits_i;
  assign valid_o = ${go(stages.length)} && ${this.selecting};

  always_ff @(posedge clk_i) begin
    stage_q <= ${stages.length}'({stage_q, valid_i});
    ${lines(
      stages.map((statements, stage) => block(go(stage), statements)),
      4,
    )}
    ${block('clear_i', ["{stage_q, warm_q} <= '0;", ...this.clears])}
  end`;
    const ports = [
      'input  logic clk_i',
      'input  logic clear_i',
      'input  logic valid_i',
      `input  logic ${range(operands * operandBits)} digits_i`,
      ...this.ports,
      'output logic valid_o',
      `output logic ${range(digitBits)} digit_o`,
    ];
    const file = generatedModule(
      config.module,
      `${purpose}
      A digit is its sign and then its size. Result digits start at place ${first}, and that of place 1
      needs ${delay} of each operand.${pace > 1 ? ` Steps must be ${pace} cycles apart.` : ''}`,
      `(
  ${ports.join(',\n  ')}
);
  localparam int Wide = ${wide};

  logic ${range(operandBits)} ${names.join(', ')};
  logic ${range(stages.length)} stage_q;
  logic ${range(lag + 1)} warm_q;
  ${lines(this.declarations)}

  ${[functionsFor(config.system, logic), ...this.functions].join('\n\n  ')}

  ${logic}`,
    );
    const steps = config.last + delay - 1;
    return { config, file, operands, first, lag, steps, pace, pipeline: stages.length };
  }
}

interface Summary {
  readonly operands: number;
  readonly wide: number;
  readonly updates: number;
  readonly pace?: number;
  readonly operandBits?: number;
}
