import { EXPONENT_FIELD_BITS } from '../../../../protocol/digit-floats.js';
import { strideOf } from '../../../../protocol/signed-digits.js';
import { concatenation, lines, plainModules, range } from '../../../verilog.js';
import type { FrameDesignOf } from '../../lib/frame/rtl.js';
import { Circuit, normaliserModules, type Stream } from '../../lib/online/circuit.js';
import { normaliserTiming } from '../../lib/online/timing.js';
import { PAPERS, withHeader } from '../../lib/unit-header.js';

export const normaliserDesign: FrameDesignOf = (sizes, format) => {
  const [{ system }, digits] = [sizes, format.frameBeats];
  const stride = strideOf(system);
  const circuit = new Circuit(system);
  const [operand] = circuit.lanes(1, digits) as [Stream];
  const result = circuit.stream(
    'result',
    normaliserTiming(operand, digits, stride, digits + stride),
  );
  circuit.write(
    `logic ${range(EXPONENT_FIELD_BITS)} exponent_field;

  lh_digit_normaliser #(
    .Complex(1'b${Number(system.isComplex)}), .Length(${digits}), .Digits(${digits})
  ) u_normaliser (
    .clk_i, .clear_i(clear), .valid_i(beat_valid), .digit_i(beat),
    .negate_i(1'b0), .kind_i(lh_float_pkg::Finite), .exponent_i('0),
    .busy_o(${circuit.pulse('working')}), .valid_o(result_valid), .digit_o(result_digit), .exp_field_o(exponent_field)
  );`,
    normaliserModules(),
  );
  const header = {
    algorithm: `Normalises a fraction: x = z r^e. The leading digit x[1] is dropped, and e decremented, while

    \tx[1] = 0, or |x[1]| = 1 and x[1] x[${1 + stride}] ${system.isComplex ? '> 0; a drop then makes x[3] into x[3] - 4' : '< 0; a drop then makes x[2] into x[2] + 2'} x[1]

    Each digit that is dropped adds one to the on-line delay. If all are, z is zero.`,
    system,
    beat: 'x',
    result: 'z',
    trailer: 'the exponent field {kind, e}, as lh_float_pkg defines it',
    paper: system.isComplex ? PAPERS.mcIlhenny : PAPERS.tu,
  };
  return withHeader(format, header, {
    ...circuit.design(result, format),
    trailer: { value: 'exponent_field' },
  });
};

const REAL_BITS = `signed_bit_t re_bit;

  assign re_bit = step_digit;`;

const COMPLEX_BITS = `// A digit's upper bit goes to its part at once, and its lower bit a step later.
  signed_bit_t upper, lower_q, re_bit, im_bit;
  logic        digit_negative, upper_one, lower_one, is_imaginary, weight_negative;

  assign {digit_negative, upper_one, lower_one} = step_digit;
  assign is_imaginary    = position_q[0];
  assign weight_negative = ^position_q[1:0];  // k mod 4 is 1 or 2.
  assign upper           = {digit_negative ^ weight_negative, upper_one};
  assign re_bit          = is_imaginary ? lower_q : upper;
  assign im_bit          = is_imaginary ? upper : lower_q;

  always_ff @(posedge clk_i) begin
    if (clear) lower_q <= '0;
    else if (step_valid) lower_q <= {upper.negative, lower_one};
  end`;

const COMPLEX_RULE = `The digit x[k] is two signed bits of the real part if k is even, and else of the imaginary:

  \t2 b[k-1] + b[k] = s x[k], where b[k] weighs 2^-k and s = +, -, -, + for k mod 4 = 0, 1, 2, 3
`;

export const toBinaryDesign: FrameDesignOf = (sizes, format) => {
  const [{ system }, digits] = [sizes, format.frameBeats];
  const { isComplex } = system;
  const steps = digits + Number(isComplex);
  const parts = isComplex ? ['re', 'im'] : ['re'];
  const circuit = new Circuit(system);
  const step = circuit.join('step', circuit.lanes(1, digits), { steps });
  const converters = parts.map(
    (part) => `
  lh_bit_converter #(.Bits(PartBits)) u_${part} (
    .clk_i, .clear_i(clear), .valid_i(step_valid),
    .zero_i(!${part}_bit.magnitude), .negative_i(${part}_bit.negative), .value_o(${part})
  );`,
  );
  circuit.write(
    `// The converters take a signed bit in each step.
  localparam int Digits = ${digits};
  localparam int Steps = Digits${isComplex ? " + 1;  // The last digit's lower bit takes a step of its own." : ';'}
  localparam int PartBits = Digits + 2;  // With a sign and an integer bit.
  localparam int PositionBits = $clog2(Steps + 2);  // Positions run from 1 to Steps + 1.

  typedef struct packed {logic negative, magnitude;} signed_bit_t;

  logic [PositionBits-1:0] position_q;  // k, the position of step_digit.
  logic [PartBits-1:0]     ${parts.join(', ')};

  always_ff @(posedge clk_i) begin
    if (clear) position_q <= PositionBits'(1);
    else if (step_valid) position_q <= position_q + PositionBits'(1);
  end

  ${lines([isComplex ? COMPLEX_BITS : REAL_BITS, ...converters], 0)}`,
    plainModules(import.meta.url, '../../lib/cordic/lh_bit_converter'),
  );
  const header = {
    algorithm: `Converts a fraction x to two's complement on the fly, with no carry propagation.
    ${isComplex ? `${COMPLEX_RULE}\n` : ''}lh_bit_converter appends each signed bit b to the value so far: Q becomes 2 Q + b.`,
    system,
    beat: 'x',
    trailer: `${isComplex ? '{Re x, Im x}, each' : 'x,'} with ${digits} fraction bits`,
    paper: isComplex ? PAPERS.mcIlhenny : PAPERS.tu,
  };
  return withHeader(format, header, {
    ...circuit.design(step, format),
    digits: undefined,
    lag: undefined,
    cycles: steps + 1,
    trailer: { valid: "position_q == PositionBits'(Steps + 1)", value: concatenation(parts) },
  });
};
