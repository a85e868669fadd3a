import { plainModules } from '../../../verilog.js';
import type { FrameDesignOf } from '../../lib/frame/rtl.js';
import { withHeader } from '../../lib/unit-header.js';
import { fibonacciSizes } from './codec.js';

const TITLES = { sign: 'sign-magnitude', ones: "M's complement", twos: "(M + 1)'s complement" };

export const fibonacciDesign: FrameDesignOf = (sizes, format) => {
  const [bits, code] = [sizes.precision, sizes.operator as keyof typeof TITLES];
  const { top, next, valueBits } = fibonacciSizes(bits);
  const header = {
    algorithm: `Fibonacci codes of ${bits} bits, in ${TITLES[code]}. lh_fibonacci_coder states the algorithm.
    Operations 1 to 5 give x's minimum form, its maximum form, -x, x + y, and the code of n.`,
    parallel: "n, in two's complement",
    beat: '{x, y}, a bit of each code, from the signs on',
    result: "a bit of the result's code, from the sign on",
    trailer: "{overflow, the result in two's complement}",
    paper: 'Ligomenides and Newcomb, "Complement Representations in the Fibonacci Computer"',
  };
  return withHeader(format, header, {
    body: `localparam int ValueBits = ${valueBits};  // For a sum of two codes, with its sign.

  logic [ValueBits-1:0] value;
  logic                 code_valid, code_bit, value_valid, overflow;

  lh_fibonacci_coder #(
    .CodeBits(${bits}), .ValueBits(ValueBits),
    .SignMagnitude(1'b${Number(code === 'sign')}), .PlusOne(1'b${Number(code === 'twos')}),
    .TopWeight(${valueBits}'d${top}),
    .NextWeight(${valueBits}'d${next})
  ) u_coder (
    .clk_i, .clear_i(clear), .operation_i(operation), .value_i(parallel),
    .valid_i(beat_valid), .bits_i(beat), .last_i(ends_frame),
    .valid_o(code_valid), .bit_o(code_bit),
    .value_valid_o(value_valid), .value_o(value), .overflow_o(overflow)
  );`,
    files: plainModules(import.meta.url, 'lh_fibonacci_coder'),
    digits: { valid: 'code_valid', digit: 'code_bit' },
    trailer: { valid: 'value_valid', value: '{overflow, value}' },
    // A cycle for each bit that is read or given, and the two states between.
    cycles: 2 * bits + 2,
  });
};
