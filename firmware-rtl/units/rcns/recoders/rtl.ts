import { RADIX_2J } from '../../../../protocol/signed-digits.js';
import { lines, plainModules } from '../../../verilog.js';
import type { FrameFormat } from '../../lib/frame/format.js';
import type { FrameDesign, FrameDesignOf } from '../../lib/frame/rtl.js';
import { Circuit, type Stream } from '../../lib/online/circuit.js';
import { PAPERS, withHeader } from '../../lib/unit-header.js';

interface Recoder extends Pick<FrameDesign, 'files' | 'refuse'> {
  readonly algorithm: string;
  readonly beat: string;
  /** Steps before the one that gives the first digit. */
  readonly warmUpSteps: number;
  /** The earlier steps that `logic` needs: their beats, and their count. */
  readonly keptBeats: number;
  readonly countedSteps: number;
  /** Drives `recoded` from `step_digit`, the registers `backN_q` and `warm_q`. */
  readonly logic: string;
}

/** A unit in which each digit follows from a few neighbouring beats. */
function recoderDesign(format: FrameFormat, recoder: Recoder): FrameDesign {
  const { algorithm, beat, files, refuse, warmUpSteps, keptBeats, countedSteps, logic } = recoder;
  const { beatBits, frameBeats } = format;
  const steps = format.digitBeats + warmUpSteps;
  const circuit = new Circuit(RADIX_2J);
  const step = circuit.join('step', circuit.lanes(1, frameBeats, beatBits), { steps });
  const kept = Array.from({ length: keptBeats }, (_, age) => `back${age + 1}_q`);
  const forKept = (value: (age: number) => string): string =>
    lines(
      kept.map((name, age) => `${name} <= ${value(age)};`),
      6,
    );
  circuit.write(
    `logic [${beatBits - 1}:0] ${kept.join(', ')};  // backN_q is step_digit of N steps ago.
  logic [${countedSteps - 1}:0] warm_q;  // Bit i is set once the frame has had more than i steps.
  logic [${RADIX_2J.digitBits - 1}:0] recoded;  // The result digit.

  always_ff @(posedge clk_i) begin
    if (clear) begin
      warm_q  <= '0;
      ${forKept(() => "'0")}
    end else if (step_valid) begin
      warm_q  <= {warm_q[${countedSteps - 2}:0], 1'b1};
      ${forKept((age) => kept[age - 1] ?? 'step_digit')}
    end
  end

  ${logic}`,
    files,
  );
  const result: Stream = {
    ...step,
    valid: warmUpSteps > 0 ? `step_valid && warm_q[${warmUpSteps - 1}]` : 'step_valid',
    digit: 'recoded',
    bits: RADIX_2J.digitBits,
    length: steps - warmUpSteps,
    lag: warmUpSteps,
    latest: step.latest + warmUpSteps,
  };
  const header = { algorithm, beat, system: RADIX_2J, result: 'z', paper: PAPERS.mcIlhenny };
  return withHeader(format, header, { refuse, ...circuit.design(result, format) });
}

export const fromBinaryDesign: FrameDesignOf = (_, format) =>
  recoderDesign(format, {
    algorithm: `Converts from two's complement to radix 2j. A digit is two neighbouring bits of one part:

    \tz[k] = s (2 b[k-1] + b[k]), where s = +, -, -, + for k mod 4 = 0, 1, 2, 3

    b[k] is the bit of weight 2^-k in the real part if k is even, and else in the imaginary part.
    The sign bit b[0] counts as -1.`,
    beat: 'a bit of the real part, then of the imaginary part; the sign bits come first',
    warmUpSteps: 0,
    keptBeats: 1,
    countedSteps: 2,
    logic: `logic [1:0] position_q;  // k mod 4.
  logic [1:0] pair;        // {b[k-1], b[k]}.
  logic       re_bit, im_bit, re_before, im_before, pair_negative, weight_negative;

  assign {re_bit, im_bit}       = step_digit;
  assign {re_before, im_before} = back1_q;
  assign pair = position_q[0] ? {im_before, im_bit} : {re_before, re_bit};

  // The sign bit is the lower of the pair at k = 0, and the upper at k = 1.
  assign pair_negative   = !warm_q[0] || (!warm_q[1] && pair[1]);
  assign weight_negative = ^position_q;
  assign recoded = {pair_negative ^ weight_negative, pair_negative && pair[1] ? -pair : pair};

  always_ff @(posedge clk_i) position_q <= clear ? '0 : position_q + 2'(step_valid);`,
  });

export const narrowingDesign: FrameDesignOf = (_, format) =>
  recoderDesign(format, {
    algorithm: `Recodes the digits of x to -2..2, so that no multiple needs an adder (the paper's DSREC):

    \tz[k] = x[k] - 4 c[k] - c[k+2]
    \tc[k] = sign(x[k]) if |x[k]| = 3, or if |x[k]| = 2 and x[k] x[k+2] < 0; and else 0

    The carry c[k+2] is subtracted since r^2 = -4. A 2 carries only if c[k+2] could make it a 3.`,
    beat: 'x',
    warmUpSteps: 2,
    keptBeats: 4,
    countedSteps: 2,
    logic: `typedef struct packed {
    logic       negative;
    logic [1:0] magnitude;
  } digit_t;

  // Two's complement, modulo 8: z[k] fits, so no partial sum needs more.
  typedef logic [2:0] value_t;

  function automatic value_t value_of(input digit_t digit);
    value_of = digit.negative ? -{1'b0, digit.magnitude} : {1'b0, digit.magnitude};
  endfunction

  // c[k], from x[k] and x[k+2].
  function automatic value_t carry(input digit_t digit, input digit_t next);
    logic opposed, carries;
    opposed = next.magnitude != '0 && next.negative != digit.negative;
    carries = digit.magnitude == 2'd3 || (digit.magnitude == 2'd2 && opposed);
    carry   = value_of({digit.negative, 1'b0, carries});
  endfunction

  // x[k], x[k+2] and x[k+4] are back4_q, back2_q and step_digit.
  value_t carry_out, carry_in, z;
  logic   z_negative;

  assign carry_out  = carry(back4_q, back2_q);
  assign carry_in   = carry(back2_q, step_digit);
  assign z          = value_of(back4_q) - (carry_out << 2) - carry_in;
  assign z_negative = z[2];
  assign recoded    = {z_negative, z_negative ? -z[1:0] : z[1:0]};`,
  });

export const foldingDesign: FrameDesignOf = (_, format) =>
  recoderDesign(format, {
    algorithm: `Folds the two leading digits of x into the first two of its fraction (the paper's MSREC):

    \tz[k] = x[k] - 4 x[k-2] for k = 1 and 2;  z[k] = x[k] after those

    A job is refused if z[1] or z[2] would leave -3..3.`,
    beat: 'x, from position -1',
    warmUpSteps: 2,
    keptBeats: 2,
    countedSteps: 4,
    files: plainModules(import.meta.url, '../../lib/online/lh_lead_test'),
    refuse: 'step_valid && !drops',
    logic: `logic past_leads, drops;

  assign past_leads = warm_q[3];  // The first four steps, up to k = 2, are over.

  lh_lead_test #(.Complex(1'b1)) u_test (
    .lead_i(past_leads ? '0 : back2_q), .next_i(step_digit), .drops_o(drops), .rest_o(recoded)
  );`,
  });
