import { RADIX_2 } from '../../../../protocol/signed-digits.js';
import { bitsFor, lines, range } from '../../../verilog.js';
import type { FrameFormat, Sizes } from '../../lib/frame/format.js';
import { parallelWords, type FrameDesign } from '../../lib/frame/rtl.js';
import {
  functionsFor,
  minus,
  plus,
  Register,
  shifted,
  sumOf,
  times,
  turnedSum,
  whole,
  type Sum,
} from '../../lib/online/sums.js';
import { eMethodOf } from './codec.js';

/** Operands load in parallel, and each cycle gives a radix-2 digit of each part of the result. */
export function eMethodDesign(sizes: Sizes, format: FrameFormat): FrameDesign {
  const { precision } = sizes;
  const { operands, products, addend } = eMethodOf(sizes);
  const [scale, steps] = [-format.firstPosition, format.digitBeats];
  const words = parallelWords(2 * operands.length, precision);
  const operand = (name: string): Sum => {
    const index = 2 * operands.indexOf(name);
    return sumOf(...words.slice(index, index + 2).map((word) => `Wide'($signed(${word}))`));
  };

  const [declarations, wires, starts, updates]: [string[], string[], string[], string[]] = [
    [],
    [],
    [],
    [],
  ];
  /** A residual that gives up its nearest digits in each step. */
  const residual = (name: string, fractionBits: number, start: Sum, added: Sum = []): void => {
    const register = new Register(name, fractionBits + 3, true);
    const digits = ['re', 'im'].map((part) => `${name}_${part}_digit`);
    declarations.push(register.declaration, `logic [1:0] ${digits.join(', ')};`);
    const estimates = register.names.map((part) => `select_digit(${part}[${fractionBits + 2}-:4])`);
    wires.push(`assign {${digits.join(', ')}} = {${estimates.join(', ')}};`);
    const given = digits.flatMap((digit) => whole(digit, fractionBits));
    starts.push(...register.set(start));
    updates.push(...register.set(shifted(plus(register.value, minus(given), added), 1)));
  };
  const terms = products.map(([coefficient = '', multiplier = ''], index) => {
    residual(`v${index}`, precision, operand(multiplier));
    const by = (part: string): Sum => times(operand(coefficient), `v${index}_${part}_digit`);
    return plus(by('re'), turnedSum(by('im'), 1));
  });
  residual('w', precision + scale, addend ? operand(addend) : [], plus(...terms));

  const count = bitsFor(steps);
  const logic = `${lines(wires)}
  assign running = left_q != '0;

  always_ff @(posedge clk_i) begin
    if (clear) begin
      left_q <= ${count}'d${steps};
      ${lines(starts, 6)}
    end else if (running) begin
      left_q <= left_q - ${count}'d1;
      ${lines(updates, 6)}
    end
  end`;
  const formula = [...products.map(([a, b]) => `${a} * ${b}`), addend].filter(Boolean).join(' + ');
  return {
    purpose: `${formula}, by the complex E-method. The parallel word holds the operands, whose parts are below 1.
    The residual w is scaled down by ${2 ** scale}, and each v turns a multiplier into digits.`,
    body: `localparam int Wide = ${precision + scale + 3};

  logic ${range(count)} left_q;
  logic running;
  ${lines(declarations)}

  ${functionsFor(RADIX_2, logic)}

  ${logic}`,
    digits: { valid: 'running', digit: '{w_re_digit, w_im_digit}' },
    cycles: steps,
  };
}
