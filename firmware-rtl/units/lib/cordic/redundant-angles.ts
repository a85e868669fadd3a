import { generatedModule, plainModule, type RtlFile } from '../../../verilog.js';
import { CARRY_SAVE_FUNCTIONS } from './carry-save.js';
import { ANGLE_UNIT_PORTS } from './conventional-angles.js';
import type { CordicDesign } from './design.js';
import { redundantTable, Sends } from './redundant-table.js';
import { lastHeadIndex } from './schedule.js';

const CONSTANT = {
  purpose: `Constant-factor redundant CORDIC. Every step of the first half turns, by the guessed sign of W,
     and some are repeated to mend wrong guesses. In the second half a step may rest.`,
  modules: ['lh_tail_recoder'],
  recoder: `logic signed [2:0] merged;

  lh_tail_recoder u_recoder (
    .clk_i,
    .clear_i (begins),
    .opens_i (valid && opens),
    .closes_i(valid && closes),
    .digit_i (zero_q ? 2'sd0 : {negative_q, 1'b1}),
    .digit_o (merged)
  );

  `,
  nextW: `repeats ? added(w_q, doubled(term), zero, !negative)
                       : doubled(added(w_q, term, zero, !negative))`,
  step: `case (sends)
        2'd${Sends.Merged}:    step_o <= {last, 1'b0, merged == '0, merged[2], 9'(shift) - 9'(merged[1:0] == 2'd2)};
        2'd${Sends.Scale}:    step_o <= {last, 2'b10, shrinks, 9'(shift)};
        default: step_o <= {last, 1'b0, zero_q, negative_q, 9'(shift)};
      endcase`,
};

const VARIABLE = {
  purpose: `Redundant CORDIC with a variable scale factor: a step rests when the sign of W is in doubt.`,
  modules: [],
  recoder: '',
  nextW: 'doubled(added(w_q, term, zero, !negative))',
  step: "step_o <= {last, 1'b0, zero_q, negative_q, 9'(shift)};",
};

export function redundantAngleUnit(design: CordicDesign): RtlFile[] {
  const { name, wordBits, iterations, guardBits, shiftBits, estimateBits } = design;
  const isConstant = design.angles === 'constant';
  const { purpose, modules, recoder, nextW, step } = isConstant ? CONSTANT : VARIABLE;
  const table = redundantTable(design);
  const unit = generatedModule(
    `${name}_angles`,
    `${purpose}
     W is y * 2^i, or the angle still to turn times 2^i. It and X are carry-save pairs.`,
    `#(
  localparam int Word = ${wordBits}
) ${ANGLE_UNIT_PORTS}
  localparam int Guard = ${guardBits};
  localparam int Shift = ${shiftBits};
  localparam int Fraction = Word - 2 + Guard;
  // W reaches 5.03, which takes four integer bits, and shifting a pair takes one more.
  localparam int Wide = Fraction + 5;
  localparam int Estimate = ${isConstant ? estimateBits : 1};
  localparam int TailDigits = ${iterations - 1 - lastHeadIndex(iterations)};

  ${CARRY_SAVE_FUNCTIONS}

  function automatic logic [2*Wide-1:0] doubled(input logic [2*Wide-1:0] pair);
    doubled = {pair[2*Wide-1:Wide] << 1, pair[Wide-1:0] << 1};
  endfunction

  // The sum of W's two words, each cut to that many fraction bits, in units of 2^-Estimate.
  function automatic logic [Estimate+3:0] estimate(input logic [2*Wide-1:0] pair, input int bits);
    estimate = ((Estimate + 4)'(pair >> (Wide + Fraction - bits)) + (Estimate + 4)'(pair >> (Fraction - bits)))
            << (Estimate - bits);
  endfunction

  logic            normalising, waiting_q, begins, by_angle_q;
  logic [Word-1:0] x_normal, y_normal;

  lh_vector_normaliser #(.Word(Word)) u_normaliser (
    .clk_i, .load_i, .x_i, .y_i,
    .keeps_i(by_angle_i),
    .busy_o (normalising),
    .x_o    (x_normal),
    .y_o    (y_normal)
  );

  assign begins = waiting_q && !normalising;

  ${table.instance('begins')}

  logic [2*Wide-1:0]   x_q, w_q;
  logic [Estimate+3:0] fine, coarse;
  logic                zero, negative, zero_q, negative_q;

  // A step that may rest does so if its estimate is -1/2. The first has no carries, so is exact.
  assign fine     = estimate(w_q, Estimate);
  assign coarse   = estimate(w_q, 1);
  assign zero     = may_rest && coarse == (Estimate + 4)'('1) << (Estimate - 1);
  assign negative = $signed(may_rest ? coarse : fine) < 0;

  logic [Word+Guard-1:0] z_q;
  logic [TailDigits:0]   tail;

  lh_bit_converter #(.Bits(TailDigits + 1)) u_tail (
    .clk_i,
    .clear_i   (begins),
    .valid_i   (valid && converts),
    .zero_i    (zero_q),
    .negative_i(negative_q),
    .value_o   (tail)
  );

  ${recoder}assign angle_o = z_q[Guard+:Word];

  always_ff @(posedge clk_i) begin : iterate
    logic [2*Wide-1:0]     term;
    logic [Word+Guard-1:0] angle;

    waiting_q    <= !rst_i && (start_i || (waiting_q && normalising));
    step_valid_o <= !rst_i && valid && sends != 2'd${Sends.Nothing};
    if (load_i) by_angle_q <= by_angle_i;

    if (begins) begin
      // A vector on the left is mirrored through the origin. The angle starts at half a unit, to round it.
      x_q <= {Wide'({x_normal ^ {Word{x_normal[Word-1]}}, (Guard - 1)'(0)}), Wide'(0)};
      w_q <= {by_angle_q ? Wide'($signed({y_normal, Guard'(0)}))
                         : Wide'($signed({y_normal ^ {Word{x_normal[Word-1]}}, (Guard - 1)'(0)})), Wide'(0)};
      z_q <= (Word + Guard)'(1) << (Guard - 1);
      zero_q <= 1'b1;
    end else if (valid) begin
      term = by_angle_q ? {Wide'(scaled_angle), Wide'(0)} : x_q;
      w_q <= ${nextW};
      if (grows) x_q <= added(x_q, shifted(w_q, x_shift), zero, negative);
      zero_q     <= zero || !turns;
      negative_q <= negative;

      angle = concludes ? (Word + Guard)'($signed({tail, (Guard + 1)'(0)}))
                        : (Word + Guard)'(earlier_angle) ^ {(Word + Guard){negative_q}};
      if (concludes || !zero_q) z_q <= z_q + angle + (Word + Guard)'(negative_q && !concludes);

      ${step}
    end
  end`,
  );
  const plain = ['lh_vector_normaliser', 'lh_bit_converter', ...modules];
  return [unit, table.file, ...plain.map((module) => plainModule(module, import.meta.url))];
}
