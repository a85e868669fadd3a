import { RADIX_2 } from '../../../../protocol/signed-digits.js';
import { plainModules } from '../../../verilog.js';
import type { FrameDesignOf } from '../../lib/frame/rtl.js';
import { Circuit } from '../../lib/online/circuit.js';
import { coreOf } from '../../lib/online/cores.js';
import { namedFields, serialOperands } from '../../lib/operand-wires.js';
import { withHeader } from '../../lib/unit-header.js';

/** The divisor d may be as small as 1/4 and a quotient as large as 4, which magnify d's error by 2^4. */
const GUARD_DIGITS = 4;

/** lh_sum_of_squares gives unsigned digits from 0 to 5. */
const SQUARES_DIGIT_BITS = 3;

/** A Givens rotation's cosine and sine: align, sum the squares, take the root and divide twice. */
export const rotationFactorDesign: FrameDesignOf = (sizes, format) => {
  const { name, precision } = sizes;
  const system = RADIX_2;
  const digits = precision + GUARD_DIGITS;
  const root = coreOf({
    module: `${name}_root`,
    system,
    kind: 'root',
    digits,
    last: digits,
    takesSumOfSquares: true,
  });
  // A quotient is twice the mantissa, so it ends one digit position early.
  const divide = coreOf({
    module: `${name}_divide`,
    system,
    kind: 'divide',
    digits,
    last: precision - 1,
  });

  const circuit = new Circuit(system);
  const operands = serialOperands(circuit, ['g', 'h'], precision, 1);
  circuit.write(`localparam int ExponentBits = ${format.parallelBits / 2};
  localparam int GapBits = ExponentBits + 1;  // For a difference of exponents.

  // Alignment: zeros go in front of the operand with the smaller exponent.
  logic signed [ExponentBits-1:0] g_exponent, h_exponent;
  logic signed [GapBits-1:0]      gap, gap_q, cosine_exponent, sine_exponent;
  logic                           pad_g, pad_h;

  assign {g_exponent, h_exponent} = parallel;
  assign gap             = GapBits'(g_exponent) - GapBits'(h_exponent);
  assign cosine_exponent = gap < 0 ? gap : '0;
  assign sine_exponent   = gap > 0 ? -gap : '0;
  assign pad_g           = gap_q < 0;
  assign pad_h           = gap_q > 0;
`);
  const alignment = { steps: root.steps, shifts: true };
  const aligned = circuit.join('aligned', operands, alignment, '{pad_g, pad_h}');
  circuit.write(`// Each zero that goes in front brings gap_q one nearer to 0.
  always_ff @(posedge clk_i) begin
    if (clear) gap_q <= gap;
    else if (aligned_take) gap_q <= gap_q + GapBits'(pad_g) - GapBits'(pad_h);
  end

  ${namedFields('A bit of each aligned mantissa.', aligned.digit, ['x_bit', 'y_bit'], 1)}`);
  const delayed = { ...aligned, earliest: aligned.earliest + 1, latest: aligned.latest + 1 };
  const squares = circuit.stream('squares', delayed, SQUARES_DIGIT_BITS);
  circuit.write(
    `lh_sum_of_squares #(.Length(${root.steps})) u_squares (
    .clk_i, .clear_i(clear), .valid_i(aligned_valid), .x_i(x_bit), .y_i(y_bit),
    .valid_o(squares_valid), .digit_o(squares_digit)
  );`,
    plainModules(import.meta.url, 'lh_sum_of_squares'),
  );
  const divisor = circuit.feed('d', root, squares);
  const factors = operands.map((operand, index) => {
    const dividend = { ...operand, digit: `{1'b0, ${operand.digit}}`, bits: system.digitBits };
    return circuit.operate(index ? 'sine' : 'cosine', divide, [dividend, divisor]);
  });

  const header = {
    algorithm: `The cosine G / hypot(G, H) and the sine H / hypot(G, H) of a Givens rotation, on-line.
    G = g 2^eg and H = h 2^eh, where the mantissas g and h are from 1/2 to 1. With e = max(eg, eh):

    \tx = g 2^(eg - e);  y = h 2^(eh - e);  d = sqrt(x^2 + y^2) / 2
    \tcosine = g / (2 d) 2^(eg - e);  sine = h / (2 d) 2^(eh - e)

    d may be as small as 1/4 and g / d as large as 4, so d has ${GUARD_DIGITS} guard digits. The dividers'
    digits are read one position later, which halves g / d and h / d.`,
    system,
    parallel: "{eg, eh}, in two's complement",
    beat: '{g, h}, an unsigned bit of each',
    result: 'the mantissas {cosine, sine}',
    trailer: "their exponents {eg - e, eh - e}, in two's complement",
    paper: 'Ercegovac and Lang, "On-Line Scheme for Computing Rotation Factors"',
  };
  return withHeader(format, header, {
    ...circuit.design(circuit.gather(factors), format),
    trailer: { value: '{cosine_exponent, sine_exponent}' },
  });
};
