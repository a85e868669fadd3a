import { generatedModule, plainModules } from '../../../verilog.js';
import { angleUnitPorts, type AngleUnit } from './angle-unit.js';
import { CARRY_SAVE_FUNCTIONS } from './carry-save.js';
import type { CordicDesign } from './design.js';
import { redundantTable } from './redundant-table.js';
import { lastHeadIndex } from './schedule.js';

const SIGMA_STEP = "step_o <= {last, /*scales*/ 1'b0, zero_q, negative_q, StepShift'(shift)};";

const constantFactor = ({ estimateBits, repeatEvery }: CordicDesign) => ({
  title: `The angle unit of constant-factor redundant CORDIC, after Lee and Lang,
     "Constant-Factor Redundant CORDIC for Angle Calculation and Rotation".`,
  selection: `In the head, sigma is 1 if the estimate to ${estimateBits} fraction bits is >= 0, or else -1. It is never 0,
     so the scale factor is constant. A wrong sign is made good by a correcting iteration, which
     follows iteration i = ${repeatEvery}, ${2 * repeatEvery}, ... of the head, and the head's last, with a sigma of its own:

     X <- X + sigma * 2^-(2i+1) * W    W <- W - 2 * sigma * X    z <- z + sigma * atan(2^-i)

     From the last correcting iteration on, the estimate has one fraction bit, and sigma is 1 if that
     is >= 0, 0 if it is -1/2, or else -1. The rotators get those digits in radix 4, and in the
     free cycles, the scalings that cancel the scale factor.`,
  estimateBits,
  modules: ['lh_tail_recoder'],
  recoder: `logic signed [2:0] radix4;

  lh_tail_recoder u_recoder (
    .clk_i,
    .clear_i (starting),
    .first_i (valid && pair_first),
    .second_i(valid && pair_second),
    .sigma_i (zero_q ? 2'sd0 : {negative_q, 1'b1}),
    .digit_o (radix4)
  );

  `,
  nextW: `correcting ? added(w_q, doubled(term), zero, !negative)
                        : doubled(added(w_q, term, zero, !negative))`,
  step: `case (sends)
        lh_cordic::SendsRadix4: begin
          // A digit of 2 or -2 is a sigma with a shift of one less.
          step_o <= {last, /*scales*/ 1'b0, /*zero*/ radix4 == '0, /*negative*/ radix4[2],
                     StepShift'(shift) - StepShift'(radix4[1:0] == 2'd2)};
        end
        lh_cordic::SendsScaling: begin
          step_o <= {last, /*scales*/ 1'b1, /*zero*/ 1'b0, scales_down, StepShift'(shift)};
        end
        default: ${SIGMA_STEP}
      endcase`,
});

const VARIABLE_FACTOR = {
  title: `The angle unit of redundant CORDIC with a variable scale factor, after Ercegovac and Lang,
     "Redundant and On-Line CORDIC: Application to Matrix Triangularization and SVD".`,
  selection: `The estimate has one fraction bit. Sigma is 1 if it is >= 0, 0 if it is -1/2, or else -1.
     Iteration 0 takes the exact sign. The scale factor depends on which sigmas are 0.`,
  estimateBits: 1,
  modules: [],
  recoder: '',
  nextW: 'doubled(added(w_q, term, zero, !negative))',
  step: SIGMA_STEP,
};

export function redundantAngleUnit(design: CordicDesign): AngleUnit {
  const { name, iterations, shiftBits } = design;
  const { title, selection, estimateBits, modules, recoder, nextW, step } =
    design.angles === 'constant' ? constantFactor(design) : VARIABLE_FACTOR;
  const head = lastHeadIndex(iterations);
  const table = redundantTable(design);
  const unit = generatedModule(
    `${name}_angles`,
    `${title}

     It selects a radix-2 digit sigma in {-1, 0, 1} each cycle, for i = 0 to ${iterations - 1}. Sigma = 1 rotates
     clockwise. X and the residual W are in carry-save form, and z is in two's complement.

     X <- X + sigma * 4^-i * W    W <- 2 * (W - sigma * X)    z <- z + sigma * atan(2^-i)

     In vectoring mode X = x and W = 2^i * y, of the normalised vector. In rotation mode W is
     2^i times the angle that is left, and the constant 2^i * atan(2^-i) takes the place of X.

     The head is i <= ${head}, and the tail is the rest. In the tail, to the last place, X is constant and
     atan(2^-i) = 2^-i, so on-the-fly conversion of the digits gives the tail's share of z.

     The selection function reads an estimate of W: the sum of its two words, each truncated.
     ${selection}`,
    `${angleUnitPorts(design)}
  // |W| is at most 5.03, which takes four integer bits, the sign included.
  localparam int Integer = 4;
  // Shifting a carry-save number needs one more integer bit.
  localparam int Wide = 1 + Integer + Fraction;
  // z has a word's integer bits.
  localparam int Angle = Word + Guard;
  // Half a unit in a word's last place. z starts from it, so that truncation rounds.
  localparam logic [Angle-1:0] HalfUlp = Angle'(1) << (Guard - 1);
  // The bits of a step's shift that this width needs.
  localparam int Shift = ${shiftBits};
  // The fraction bits of W's estimate, if sigma is in {-1, 1}; and if it is in {-1, 0, 1}.
  localparam int Fine = ${estimateBits};
  localparam int Coarse = 1;
  localparam int TailDigits = ${iterations - 1 - head};

  ${CARRY_SAVE_FUNCTIONS}

  function automatic logic [2*Wide-1:0] doubled(input logic [2*Wide-1:0] value);
    doubled = {value[Wide+:Wide] << 1, value[0+:Wide] << 1};
  endfunction

  logic            rotation_mode_q, normalising;
  logic            waiting_q;  // High from start_i until the vector is normalised.
  logic            starting;   // High in the last cycle of that wait.
  logic [Word-1:0] x_normal, y_normal;

  lh_vector_normaliser #(.Word(Word)) u_normaliser (
    .clk_i, .load_i, .x_i, .y_i,
    .bypass_i(rotation_mode_i),
    .busy_o  (normalising),
    .x_o     (x_normal),
    .y_o     (y_normal)
  );

  assign starting = waiting_q && !normalising;

  ${table.instance('starting')}

  logic [2*Wide-1:0]         x_q, w_q;
  logic [Integer+Fine-1:0]   fine;
  logic [Integer+Coarse-1:0] coarse;
  logic                      zero, negative;      // This iteration's sigma.
  logic                      zero_q, negative_q;  // The previous iteration's sigma.

  // The selection function. An estimate of all ones is -1/2. In iteration 0 the carry word is zero,
  // so the estimate's sign is exact.
  assign fine     = w_q[Wide+Fraction-Fine+:Integer+Fine] + w_q[Fraction-Fine+:Integer+Fine];
  assign coarse   = w_q[Wide+Fraction-Coarse+:Integer+Coarse]
                  + w_q[Fraction-Coarse+:Integer+Coarse];
  assign zero     = allows_zero && coarse == '1;
  assign negative = allows_zero ? coarse[Integer+Coarse-1] : fine[Integer+Fine-1];

  logic [Angle-1:0]    z_q;
  logic [TailDigits:0] tail;  // The tail's digits as an integer, which has a sign bit too.

  lh_bit_converter #(.Bits(TailDigits + 1)) u_tail (
    .clk_i,
    .clear_i   (starting),
    .valid_i   (valid && converts),
    .zero_i    (zero_q),
    .negative_i(negative_q),
    .value_o   (tail)
  );

  ${recoder}assign angle_o = z_q[Guard+:Word];

  always_ff @(posedge clk_i) begin : iterate
    logic [2*Wide-1:0] term;
    logic [Angle-1:0]  z_term;

    waiting_q    <= !rst_i && (start_i || (waiting_q && normalising));
    step_valid_o <= !rst_i && valid && sends != lh_cordic::SendsNothing;
    if (load_i) rotation_mode_q <= rotation_mode_i;

    if (starting) begin
      // The normaliser's words are fractions, with one more fraction bit than an angle, so they
      // take one guard bit fewer. If x < 0 the vector is negated, in ones' complement.
      x_q <= {Wide'({x_normal ^ {Word{x_normal[Word-1]}}, (Guard - 1)'(0)}), Wide'(0)};
      w_q <= {rotation_mode_q
                ? Wide'($signed({y_normal, Guard'(0)}))
                : Wide'($signed({y_normal ^ {Word{x_normal[Word-1]}}, (Guard - 1)'(0)})),
              Wide'(0)};
      z_q    <= HalfUlp;
      zero_q <= 1'b1;
    end else if (valid) begin
      term = rotation_mode_q ? {Wide'(scaled_atan), Wide'(0)} : x_q;
      w_q <= ${nextW};
      if (updates_x) x_q <= added(x_q, shifted(w_q, x_shift), zero, negative);
      zero_q     <= zero || !iterates;
      negative_q <= negative;

      // z follows an iteration behind, which keeps its carry chain off the selection's path.
      // The tail's last digit weighs two units in a word's last place.
      z_term = adds_tail ? Angle'($signed({tail, (Guard + 1)'(0)}))
                         : Angle'(prior_atan) ^ {Angle{negative_q}};
      if (adds_tail || !zero_q) z_q <= z_q + z_term + Angle'(negative_q && !adds_tail);

      ${step}
    end
  end`,
  );
  const plain = ['lh_vector_normaliser', 'lh_bit_converter', ...modules];
  return {
    files: [unit, table.file, ...plainModules(import.meta.url, ...plain)],
    steps: table.steps,
  };
}
