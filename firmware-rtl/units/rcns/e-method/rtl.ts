import { RADIX_2 } from '../../../../protocol/signed-digits.js';
import { bitsFor, lines, range } from '../../../verilog.js';
import { recordUnit, wordBits, type RecordUnit, type Sizes } from '../../lib/frame/rtl.js';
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
import { settingWords } from '../../online/fixed-point/rtl.js';

/** The operands, in the setting's order; the products, as coefficient and multiplier; and the addend. */
export const E_METHODS = {
  cma: { operands: 'abc', products: ['ab'], addend: 'c' },
  csp: { operands: 'abcef', products: ['ab', 'ce'], addend: 'f' },
  css: { operands: 'ab', products: ['aa', 'bb'], addend: '' },
};

export type EMethodKind = keyof typeof E_METHODS;

/** Operands load in parallel, and each cycle gives a radix-2 digit of each part of the result. */
export function eMethodUnit(sizes: Sizes, kind: EMethodKind): RecordUnit {
  const { precision } = sizes;
  const { operands, products, addend } = E_METHODS[kind];
  // The coefficients' parts must add up to at most 3/16, so they and the result are scaled down.
  const scale = 3 + products.length;
  const steps = precision + scale + 1;
  const words = settingWords(2 * operands.length, precision);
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
    const estimates = register.names.map((part) => `nearest(${part}[${fractionBits + 2}-:4])`);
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
  return recordUnit(sizes, {
    purpose: `${formula}, by the complex E-method. The setting holds the operands, whose parts are below 1.
    The residual w is scaled down by ${2 ** scale}, and each v turns a multiplier into digits.`,
    shape: { settingBits: words.length * wordBits(precision), digitBits: 4, digitBeats: steps },
    body: `localparam int Wide = ${precision + scale + 3};

  logic ${range(count)} left_q;
  logic running;
  ${lines(declarations)}

  ${functionsFor(RADIX_2, logic)}

  ${logic}`,
    digits: { valid: 'running', digit: '{w_re_digit, w_im_digit}' },
    cycles: steps,
    first: -scale,
  });
}
