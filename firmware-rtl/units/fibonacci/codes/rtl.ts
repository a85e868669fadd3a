import { bitsFor } from '../../../verilog.js';
import type { Sizes } from '../../lib/frame/format.js';
import type { FrameDesign } from '../../lib/frame/rtl.js';
import { fibonacciSizes } from './codec.js';

/** Sign and magnitude, M's complement or (M + 1)'s complement, where M is a body of all ones. */
const CODES = {
  sign: { title: 'sign-magnitude', passed: 'x ^ at_sign' },
  ones: { title: "M's complement", passed: '!x' },
  twos: { title: "(M + 1)'s complement", passed: undefined },
};

/** Reads codes a bit at a time into a sum of their weights, and spells the result greedily. */
export function fibonacciDesign(sizes: Sizes): FrameDesign {
  const [bits, code] = [sizes.precision, sizes.operator as keyof typeof CODES];
  const { top, next, most, valueBits } = fibonacciSizes(bits);
  const { title, passed } = CODES[code];
  const literal = (value: bigint): string => `${valueBits}'sd${value}`;
  const count = bitsFor(bits);
  const reading =
    code === 'sign'
      ? `if (at_sign) {x_negative_q, y_negative_q} <= {x, y};
        else sum_q <= sum_q + weighed(x, x_negative_q, weight_q) + weighed(y, y_negative_q, weight_q);`
      : 'sum_q <= sum_q + weighed(x, at_sign, at_sign ? Least : weight_q) + weighed(y, at_sign, at_sign ? Least : weight_q);';

  return {
    purpose: `Fibonacci codes of ${bits} bits, in ${title}. A beat holds a bit of x and of y, signs first.
    The operations give x's minimum form, its maximum form, -x, x + y, and the code of the parallel word.
    The trailer says whether the result overflows, and holds its value in binary.`,
    body: `localparam int Wide = ${valueBits};
  localparam logic signed [Wide-1:0] Most = ${literal(most)}, Least = ${literal(most + BigInt(code === 'twos'))};
  localparam logic [7:0] Maximum = 8'd2, Negate = 8'd3, Add = 8'd4, Encode = 8'd5;

  typedef enum logic [2:0] {Read, Turn, Split, Sign, Spell, Done} state_e;

  state_e                 state_q;
  logic signed [Wide-1:0] sum_q, rest_q, weight_q, next_q;
  logic [${count - 1}:0]             place_q;
  logic                   x, y, at_sign, stepping, fits, overflows_q, spelt_q, bit_q${code === 'sign' ? ', x_negative_q, y_negative_q' : ''};

  function automatic logic [Wide-1:0] weighed(input logic one, input logic negative, input logic [Wide-1:0] weight);
    weighed = ((one ? weight : '0) ^ {Wide{negative}}) + Wide'(negative);
  endfunction

  assign {x, y}   = beat & {operation != Encode, operation == Add};
  assign at_sign  = place_q == '0;
  assign fits     = rest_q >= weight_q;
  assign stepping = beat_valid || state_q == Sign || state_q == Spell;

  always_ff @(posedge clk_i) begin
    spelt_q <= state_q == Sign || state_q == Spell;
    // The weights run down the series: each is the difference of the two before.
    if (stepping) begin
      place_q            <= place_q + ${count}'d1;
      {weight_q, next_q} <= at_sign ? {${literal(top)}, ${literal(next)}} : {next_q, weight_q - next_q};
    end

    case (state_q)
      Read: if (beat_valid) begin
        ${reading}
        if (ends_frame) state_q <= Turn;
      end
      Turn: begin
        if (operation == Negate) sum_q <= -sum_q;
        place_q <= '0;
        state_q <= Split;
      end
      Split: begin
        overflows_q <= sum_q > Most || sum_q < -Least;
        rest_q      <= sum_q >= 0 ? sum_q : ${code === 'sign' ? '-sum_q' : 'sum_q + Least'};
        state_q     <= Sign;
      end
      // The maximum form of N is the minimum form of M - N, inverted.
      Sign: begin
        if (operation == Maximum) rest_q <= Most - rest_q;
        bit_q   <= sum_q < 0 && !overflows_q;
        state_q <= Spell;
      end
      Spell: begin
        if (fits) rest_q <= rest_q - weight_q;
        bit_q <= fits != (operation == Maximum) && !overflows_q;
        if (place_q == ${count}'d${bits - 1}) state_q <= Done;
      end
      default: ;
    endcase

    if (clear) begin
      state_q <= Read;
      sum_q   <= operation == Encode ? parallel : '0;
      {place_q, spelt_q} <= '0;
    end
  end`,
    // Where negation only inverts bits, they pass straight through.
    digits: passed
      ? {
          valid: 'operation == Negate ? beat_valid : spelt_q',
          digit: `operation == Negate ? ${passed} : bit_q`,
        }
      : { valid: 'spelt_q', digit: 'bit_q' },
    trailer: { valid: 'state_q == Spell || state_q == Done', value: '{overflows_q, sum_q}' },
    cycles: 2 * bits + 2,
  };
}
