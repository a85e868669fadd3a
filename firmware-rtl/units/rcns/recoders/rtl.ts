import { RADIX_2J } from '../../../../protocol/signed-digits.js';
import type { FrameFormat, Sizes } from '../../lib/frame/format.js';
import type { FrameDesign } from '../../lib/frame/rtl.js';
import { Circuit, onlineModules, type Stream } from '../../lib/online/circuit.js';

interface Recoder extends Pick<FrameDesign, 'purpose' | 'files' | 'refuse'> {
  readonly lag: number;
  /** Drives `recoded` from `step_digit`, from `window_q` and from `warm_q`, which count four steps back. */
  readonly logic: string;
}

/** A unit in which each digit follows from a few neighbouring beats. */
function recoderDesign(format: FrameFormat, recoder: Recoder): FrameDesign {
  const { purpose, files, refuse, lag, logic } = recoder;
  const { beatBits, frameBeats: beats } = format;
  const steps = format.digitBeats + lag;
  const circuit = new Circuit(RADIX_2J);
  const step = circuit.join('step', circuit.lanes(1, beats, beatBits), { steps });
  circuit.write(
    `logic [${4 * beatBits - 1}:0] window_q;
  logic [3:0] warm_q;
  logic [2:0] recoded;

  always_ff @(posedge clk_i) begin
    if (clear) {window_q, warm_q} <= '0;
    else if (step_valid) {window_q, warm_q} <= {${4 * beatBits}'({window_q, step_digit}), 4'({warm_q, 1'b1})};
  end

  ${logic}`,
    files,
  );
  const result: Stream = {
    ...step,
    valid: lag > 0 ? `step_valid && warm_q[${lag - 1}]` : 'step_valid',
    digit: 'recoded',
    bits: RADIX_2J.digitBits,
    length: steps - lag,
    lag,
    latest: step.latest + lag,
  };
  return {
    purpose,
    refuse,
    ...circuit.design(result, format),
  };
}

export function fromBinaryDesign(_: Sizes, format: FrameFormat): FrameDesign {
  return recoderDesign(format, {
    purpose: `From two's complement to radix 2j. A beat holds a bit of each part, from the sign bits on.
    A digit is two neighbouring bits of one part, with the sign of its place's weight.`,
    lag: 0,
    logic: `logic [1:0] turn_q, pair;
  logic       signed_pair;

  assign pair        = turn_q[0] ? {window_q[0], step_digit[0]} : {window_q[1], step_digit[1]};
  // A sign bit weighs against the bit after it.
  assign signed_pair = !warm_q[1] && pair[1];
  assign recoded     = {(!warm_q[0] || signed_pair) ^ (^turn_q), signed_pair ? -pair : pair};

  always_ff @(posedge clk_i) turn_q <= clear ? '0 : turn_q + 2'(step_valid);`,
  });
}

/** The papers' DSREC. */
export function narrowingDesign(_: Sizes, format: FrameFormat): FrameDesign {
  return recoderDesign(format, {
    purpose: 'Recodes radix-2j digits to -2..2, so that a multiple never needs an adder.',
    lag: 2,
    logic: `logic signed [3:0] value;

  // A 2 is carried only if the next digit's carry could otherwise make it a 3.
  function automatic logic signed [3:0] carry(input logic [2:0] digit, input logic [2:0] next);
    logic carries;
    carries = digit[1] && (digit[0] || (next[1:0] != '0 && next[2] != digit[2]));
    carry   = !carries ? 4'sd0 : digit[2] ? -4'sd1 : 4'sd1;
  endfunction

  assign value   = (window_q[11] ? 4'd0 - 4'(window_q[10:9]) : 4'(window_q[10:9]))
                 - (carry(window_q[11:9], window_q[5:3]) << 2) - carry(window_q[5:3], step_digit);
  assign recoded = {value[3], 2'(value[3] ? -value : value)};`,
  });
}

/** The papers' MSREC. */
export function foldingDesign(_: Sizes, format: FrameFormat): FrameDesign {
  return recoderDesign(format, {
    purpose: `Folds the two leading digits of a radix-2j number into the first two of its fraction. It refuses
    a job in which one of those would leave -3..3.`,
    lag: 2,
    files: onlineModules('lh_lead_test'),
    refuse: 'step_valid && !drops',
    logic: `logic drops;

  lh_lead_test #(.Complex(1'b1)) u_test (
    .lead_i(warm_q[3] ? 3'd0 : window_q[5:3]), .next_i(step_digit), .drops_o(drops), .rest_o(recoded)
  );`,
  });
}
