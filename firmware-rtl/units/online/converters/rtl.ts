import { EXPONENT_FIELD_BITS } from '../../../../protocol/digit-floats.js';
import { strideOf } from '../../../../protocol/signed-digits.js';
import { bitsFor, lines, range } from '../../../verilog.js';
import { plainModules } from '../../lib/cordic/parts.js';
import type { FrameFormat, Sizes } from '../../lib/frame/format.js';
import type { FrameDesign } from '../../lib/frame/rtl.js';
import { Circuit, normaliserModules, type Stream } from '../../lib/online/circuit.js';
import { normaliserTiming } from '../../lib/online/timing.js';

/** The normaliser alone. Its trailer is the head of the result. */
export function normaliserDesign(sizes: Sizes, format: FrameFormat): FrameDesign {
  const [{ system }, digits] = [sizes, format.frameBeats];
  const stride = strideOf(system);
  const circuit = new Circuit(system);
  const [operand] = circuit.lanes(1, digits) as [Stream];
  const result = circuit.stream(
    'result',
    normaliserTiming(operand, digits, stride, digits + stride),
  );
  circuit.write(
    `logic ${range(EXPONENT_FIELD_BITS)} head;

  lh_digit_normaliser #(.Complex(1'b${Number(system.isComplex)}), .Length(${digits}), .Digits(${digits})) u_normaliser (
    .clk_i, .clear_i(clear), .valid_i(beat_valid), .digit_i(beat),
    .negate_i(1'b0), .kind_i(lh_float_pkg::Finite), .exponent_i('0),
    .busy_o(${circuit.pulse('working')}), .valid_o(result_valid), .digit_o(result_digit), .exp_field_o(head)
  );`,
    normaliserModules(),
  );
  return {
    purpose: `Normalises a fraction of ${digits} digits. The trailer holds the result's kind and exponent.`,
    trailer: { value: 'head' },
    ...circuit.design(result, format),
  };
}

/** On-the-fly conversion to two's complement. Each part has two bits above its point. */
export function toBinaryDesign(sizes: Sizes, format: FrameFormat): FrameDesign {
  const [{ system }, digits] = [sizes, format.frameBeats];
  const steps = digits + Number(system.isComplex);
  const bits = digits + 2;
  const circuit = new Circuit(system);
  const step = circuit.join('step', circuit.lanes(1, digits), { steps });
  const converter = (part: string, bit: string): string => `logic ${range(bits)} ${part};

  lh_bit_converter #(.Bits(${bits})) u_${part} (
    .clk_i, .clear_i(clear), .valid_i(step_valid), .zero_i(!${bit}[0]), .negative_i(${bit}[1]), .value_o(${part})
  );`;
  const counted = bitsFor(steps + 1);
  const complexParts = `// A digit is two signed bits of its part: the upper goes in at once, and the lower a step later.
  logic [1:0] upper, lower_q, re_bit, im_bit;

  assign upper            = {step_digit[2] ^ (^place_q[1:0]), step_digit[1]};
  assign {re_bit, im_bit} = place_q[0] ? {lower_q, upper} : {upper, lower_q};

  always_ff @(posedge clk_i) begin
    if (clear) lower_q <= '0;
    else if (step_valid) lower_q <= {upper[1], step_digit[0]};
  end

  ${lines([converter('re', 're_bit'), converter('im', 'im_bit')])}`;
  circuit.write(
    `logic ${range(counted)} place_q;

  always_ff @(posedge clk_i) begin
    if (clear) place_q <= ${counted}'d1;
    else if (step_valid) place_q <= place_q + ${counted}'d1;
  end

  ${system.isComplex ? complexParts : converter('re', 'step_digit')}`,
    plainModules('lh_bit_converter'),
  );
  return {
    purpose: `Turns a fraction of ${digits} digits into two's complement, with no carry.`,
    ...circuit.design(step, format),
    digits: undefined,
    lag: undefined,
    cycles: steps + 1,
    trailer: {
      valid: `place_q == ${counted}'d${steps + 1}`,
      value: system.isComplex ? '{re, im}' : 're',
    },
  };
}
