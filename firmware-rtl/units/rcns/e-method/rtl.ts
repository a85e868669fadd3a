import { RADIX_2 } from '../../../../protocol/signed-digits.js';
import { concatenation, plainModules } from '../../../verilog.js';
import type { FrameDesignOf } from '../../lib/frame/rtl.js';
import { complexParts, parallelOperands } from '../../lib/operand-wires.js';
import { withHeader } from '../../lib/unit-header.js';
import { eMethodOf } from './codec.js';

/** Operands load in parallel, and each cycle gives a radix-2 digit of each part of the result. */
export const eMethodDesign: FrameDesignOf = (sizes, format) => {
  const { precision } = sizes;
  const { operands, products, addend } = eMethodOf(sizes);
  const words = complexParts(operands.split(''));
  const connections = (port: string, names: readonly string[]): string =>
    ['re', 'im']
      .map((part) => {
        const wires = names.map((name) => (name ? `${name}_${part}` : "'0"));
        return `.${port}_${part}_i(${concatenation(wires)})`;
      })
      .join(', ');
  const factors = (index: number): string[] => products.map((product) => product.charAt(index));
  const formula = [...products.map(([a, b]) => `${a} ${b}`), addend].filter(Boolean).join(' + ');
  const header = {
    algorithm: `y = ${formula}, for complex operands whose parts are below 1 in magnitude.
    lh_e_method states the recurrence and the selection function.`,
    system: RADIX_2,
    parallel: `{${words.join(', ')}}`,
    result: '{Re y, Im y}',
    paper:
      'Dormiani and Ercegovac, "Design and Implementation of Complex Multiply Add and Other Similar Operators"',
  };
  return withHeader(format, header, {
    body: `${parallelOperands(words, precision)}
  logic       result_valid;
  logic [1:0] re_digit, im_digit;

  lh_e_method #(.Precision(${precision}), .Products(${products.length}), .Scale(${-format.firstPosition})) u_core (
    .clk_i, .clear_i(clear),
    ${connections('coefficient', factors(0))},
    ${connections('multiplier', factors(1))},
    ${connections('addend', [addend])},
    .valid_o(result_valid), .re_digit_o(re_digit), .im_digit_o(im_digit)
  );`,
    files: plainModules(import.meta.url, 'lh_e_method'),
    digits: { valid: 'result_valid', digit: '{re_digit, im_digit}' },
    cycles: format.digitBeats,
  });
};
