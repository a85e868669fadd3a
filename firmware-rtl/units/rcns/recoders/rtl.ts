import { RADIX_2J } from '../../../../protocol/signed-digits.js';
import { recordUnit, type RecordDesign, type RecordUnit, type Sizes } from '../../lib/frame/rtl.js';
import { Circuit, onlineModules, type Stream } from '../../lib/online/circuit.js';
import { digitsFor } from '../../online/fixed-point/rtl.js';

interface Recoder extends Pick<RecordDesign, 'purpose' | 'files' | 'refuse'> {
  readonly first: number;
  readonly beatBits: number;
  readonly beats: number;
  readonly steps: number;
  readonly lag: number;
  /** Drives `recoded` from `step_digit`, from `window_q` and from `warm_q`, which count four steps back. */
  readonly logic: string;
}

/** A unit in which each digit follows from a few neighbouring beats. */
function recoderUnit(sizes: Sizes, recoder: Recoder): RecordUnit {
  const { purpose, files, refuse, first, beatBits, beats, steps, lag, logic } = recoder;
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
  return recordUnit(sizes, {
    purpose,
    first,
    refuse,
    ...circuit.design(result, { beatBits, recordBeats: beats }),
  });
}

export function fromBinaryUnit(sizes: Sizes): RecordUnit {
  return recoderUnit(sizes, {
    purpose: `From two's complement to radix 2j. A beat holds a bit of each part, from the sign bits on.
    A digit is two neighbouring bits of one part, with the sign of its place's weight.`,
    first: 0,
    beatBits: 2,
    beats: sizes.precision + 1,
    steps: sizes.precision + 2,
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
export function narrowingUnit(sizes: Sizes): RecordUnit {
  const digits = digitsFor(RADIX_2J, sizes.precision);
  return recoderUnit(sizes, {
    purpose: 'Recodes radix-2j digits to -2..2, so that a multiple never needs an adder.',
    first: -1,
    beatBits: 3,
    beats: digits,
    steps: digits + 4,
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
export function foldingUnit(sizes: Sizes): RecordUnit {
  const digits = digitsFor(RADIX_2J, sizes.precision) + 2;
  return recoderUnit(sizes, {
    purpose: `Folds the two leading digits of a radix-2j number into the first two of its fraction. It refuses
    a job in which one of those would leave -3..3.`,
    first: 1,
    beatBits: 3,
    beats: digits,
    steps: digits,
    lag: 2,
    files: onlineModules('lh_lead_test'),
    refuse: 'step_valid && !drops',
    logic: `logic drops;

  lh_lead_test #(.Complex(1'b1)) u_test (
    .lead_i(warm_q[3] ? 3'd0 : window_q[5:3]), .next_i(step_digit), .drops_o(drops), .rest_o(recoded)
  );`,
  });
}
