import { generatedModule, type RtlFile } from '../../../verilog.js';
import type { CordicDesign } from '../../lib/cordic/design.js';
import { rotatorPorts, STEP_RECURRENCE } from '../../lib/cordic/rotator.js';
import { scalingSteps } from './gain.js';

export function unrolledRotatorModule(design: CordicDesign): RtlFile {
  return generatedModule(
    `${design.name}_rotator`,
    `An unrolled on-line CORDIC rotator, after Ercegovac and Lang, "Redundant and On-Line CORDIC:
     Application to Matrix Triangularization and SVD". Each step has a stage of two on-line adders,
     with sigma in {-1, 0, 1}:

     ${STEP_RECURRENCE}

     The pair flows through as radix-2 digits in {-1, 0, 1}, most significant first, so a shift is a
     delay. It advances as steps arrive, so no digit reaches a stage before that stage's sigma does.
     On-the-fly conversion gives the result in two's complement.`,
    `${rotatorPorts(design)}
  // The microrotations have the shifts 0, 1, 2 and so on. The scalings follow, with 1, 2 and so on.
  localparam int Rotations = ${design.iterations};
  localparam int Scalings = ${scalingSteps(design)};
  localparam int Stages = Rotations + Scalings;
  // An adder's on-line delay of 2, and its output register.
  localparam int StageLatency = 3;
  // A result has one digit beyond a word, to round by.
  localparam int Digits = Word + 1;
  localparam int Advances = StageLatency * Stages + Digits;
  localparam int Count = $clog2(Advances + 1);
  localparam int StepShift = lh_cordic::ShiftBits;

  logic [Word-1:0]  x_q, y_q;    // The operands' bits that have yet to enter.
  logic [Count-1:0] left_q;      // Advances until the result is whole.
  logic             first_q;     // High while the sign bits enter.
  logic             advance_q;   // High while every stage moves by a digit.
  logic             draining_q;  // High after the last step, while the chain empties.
  logic             ended_q;     // High for a cycle after the last advance.
  // The digits that enter each stage, as {plus, minus}.
  logic [1:0]       x[Stages+1], y[Stages+1];

  // The sign bit of a two's complement word has negative weight.
  assign x[0] = {x_q[Word-1] && !first_q, x_q[Word-1] && first_q};
  assign y[0] = {y_q[Word-1] && !first_q, y_q[Word-1] && first_q};

  for (genvar i = 0; i < Stages; i++) begin : g_stage
    localparam bit Scales = i >= Rotations;
    localparam int Delay = Scales ? i - Rotations + 1 : i;

    // This stage's sigma, caught from the step of its kind and shift.
    logic zero_q, negative_q;

    always_ff @(posedge clk_i) begin
      if (step_valid_i && step_i.scales == Scales && step_i.shift == StepShift'(Delay)) begin
        {zero_q, negative_q} <= {step_i.zero, step_i.negative};
      end
    end

    ${stage('x', 'y', 'negative_q')}

    // A microrotation negates y's term, and a scaling does not.
    ${stage('y', 'x', 'negative_q == Scales')}
  end

  // Digits above a word's range may be nonzero, but they cancel modulo 2^Digits.
  logic [Digits-1:0] x_value, y_value;

  ${converter('x')}

  ${converter('y')}

  always_ff @(posedge clk_i) begin
    advance_q <= step_valid_i || draining_q;
    ended_q   <= advance_q && left_q == Count'(1);
    done_o    <= ended_q;
    if (step_valid_i && step_i.last) draining_q <= 1'b1;
    if (advance_q) begin
      x_q     <= x_q << 1;
      y_q     <= y_q << 1;
      first_q <= 1'b0;
      left_q  <= left_q - Count'(1);
      // One advance early, since advance_q follows draining_q by a cycle.
      if (left_q == Count'(2)) draining_q <= 1'b0;
    end
    if (ended_q) begin
      x_o <= x_value[Digits-1:1] + Word'(x_value[0]);
      y_o <= y_value[Digits-1:1] + Word'(y_value[0]);
    end
    if (load_i) {x_q, y_q, first_q, left_q} <= {x_i, y_i, 1'b1, Count'(Advances)};
    if (rst_i || load_i) {advance_q, draining_q, ended_q, done_o} <= '0;
  end`,
  );
}

const stage = (own: string, other: string, negative: string): string =>
  `lh_online_stage #(.Delay(Delay)) u_${own} (
      .clk_i,
      .clear_i   (load_i),
      .advance_i (advance_q),
      .zero_i    (zero_q),
      .negative_i(${negative}),
      .a_i       (${own}[i]),
      .b_i       (Scales ? ${own}[i] : ${other}[i]),
      .z_o       (${own}[i+1])
    );`;

const converter = (part: string): string => `lh_bit_converter #(.Bits(Digits)) u_${part}_value (
    .clk_i,
    .clear_i   (load_i),
    .valid_i   (advance_q),
    .zero_i    (${part}[Stages][1] == ${part}[Stages][0]),
    .negative_i(${part}[Stages][0]),
    .value_o   (${part}_value)
  );`;
