import { RADIX_2 } from '../../../../protocol/signed-digits.js';
import type { FrameFormat, Sizes } from '../../lib/frame/format.js';
import type { FrameDesign } from '../../lib/frame/rtl.js';
import { Circuit, onlineModules } from '../../lib/online/circuit.js';
import { coreOf } from '../../lib/online/cores.js';

/** The length, halved, may be as small as 1/4, and a mantissa as large as 2. */
const LENGTH_GUARD_DIGITS = 4;

/** A Givens rotation's cosine and sine: align, sum the squares, take the root and divide twice. */
export function rotationFactorDesign(sizes: Sizes, format: FrameFormat): FrameDesign {
  const { name, precision } = sizes;
  const system = RADIX_2;
  const digits = precision + LENGTH_GUARD_DIGITS;
  const root = coreOf({
    module: `${name}_root`,
    system,
    kind: 'root',
    digits,
    last: digits,
    takesSumOfSquares: true,
  });
  // Over half the length a quotient is twice the mantissa, so it may end a place early.
  const divide = coreOf({
    module: `${name}_divide`,
    system,
    kind: 'divide',
    digits,
    last: precision - 1,
  });

  const circuit = new Circuit(system);
  const operands = circuit.lanes(2, precision, 1);
  circuit.write(`// How far g's exponent is above h's, and how much of that is still to be shifted out.
  logic signed [8:0] gap, gap_q;
  logic [1:0] pads;

  assign gap  = 9'($signed(parallel[15:8])) - 9'($signed(parallel[7:0]));
  assign pads = {gap_q < 0, gap_q > 0};
`);
  const aligned = circuit.join('aligned', operands, { steps: root.steps, shifts: true }, 'pads');
  circuit.write(`
  always_ff @(posedge clk_i) begin
    if (clear) gap_q <= gap;
    else if (aligned_take) gap_q <= gap_q + 9'(pads[1]) - 9'(pads[0]);
  end
`);
  const delayed = { ...aligned, earliest: aligned.earliest + 1, latest: aligned.latest + 1 };
  const squares = circuit.stream('squares', delayed, 3);
  circuit.write(
    `lh_sum_of_squares #(.Length(${root.steps})) u_squares (
    .clk_i, .clear_i(clear), .valid_i(aligned_valid), .x_i(aligned_digit[1]), .y_i(aligned_digit[0]),
    .valid_o(squares_valid), .digit_o(squares_digit)
  );`,
    onlineModules('lh_sum_of_squares'),
  );
  const halfLength = circuit.feed('half_length', root, squares);
  const factors = operands.map((operand, index) => {
    const dividend = { ...operand, digit: `{1'b0, ${operand.digit}}`, bits: system.digitBits };
    return circuit.operate(index ? 'sine' : 'cosine', divide, [dividend, halfLength]);
  });

  return {
    purpose: `The mantissas of G / hypot(G, H) and H / hypot(G, H), on-line. A beat holds a plain bit of each
    operand's mantissa, which is from 1/2 to 1. The parallel word holds their exponents, and the trailer the results'.`,
    trailer: { value: "{gap < 0 ? gap : 9'sd0, gap > 0 ? -gap : 9'sd0}" },
    ...circuit.design(circuit.gather(factors), format),
  };
}
