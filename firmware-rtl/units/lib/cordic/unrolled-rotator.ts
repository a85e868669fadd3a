import { bitsFor, generatedModule, type RtlFile } from '../../../verilog.js';
import type { CordicDesign } from './design.js';
import { scalingSteps } from './gain.js';
import { ROTATOR_PORTS } from './rotator.js';

const STAGE_CYCLES = 3;

export function unrolledRotatorModule(design: CordicDesign): RtlFile {
  const { name, wordBits, iterations } = design;
  const stages = iterations + scalingSteps(design);
  const advances = STAGE_CYCLES * stages + wordBits + 1;
  return generatedModule(
    `${name}_rotator`,
    `The steps unrolled into a chain of on-line adders, through which a pair flows a digit a cycle.
     It moves as steps arrive, so no digit reaches a stage ahead of that stage's step.`,
    `#(
  localparam int Word = ${wordBits}
) ${ROTATOR_PORTS}
  localparam int Turns = ${iterations};
  localparam int Stages = ${stages};
  // Until one digit beyond a word has left the last stage.
  localparam int Count = ${bitsFor(advances)};
  localparam logic [Count-1:0] Advances = Count'(${advances});

  logic [Word-1:0]  x_q, y_q;
  logic [Count-1:0] left_q;
  logic             first_q, advance_q, draining_q, ended_q;
  logic [1:0]       x[Stages+1], y[Stages+1];

  // A word's first bit weighs minus its place.
  assign x[0] = {x_q[Word-1] && !first_q, x_q[Word-1] && first_q};
  assign y[0] = {y_q[Word-1] && !first_q, y_q[Word-1] && first_q};

  for (genvar i = 0; i < Stages; i++) begin : g_stage
    localparam bit Scales = i >= Turns;
    localparam int Delay = Scales ? i - Turns + 1 : i;

    logic zero_q, negative_q;

    always_ff @(posedge clk_i) begin
      if (step_valid_i && step_i.scales == Scales && step_i.shift == 9'(Delay)) begin
        {zero_q, negative_q} <= {step_i.zero, step_i.negative};
      end
    end

    lh_online_stage #(.Delay(Delay)) u_x (
      .clk_i, .clear_i(load_i), .advance_i(advance_q), .zero_i(zero_q), .negative_i(negative_q),
      .a_i(x[i]), .b_i(Scales ? x[i] : y[i]), .z_o(x[i+1])
    );

    lh_online_stage #(.Delay(Delay)) u_y (
      .clk_i, .clear_i(load_i), .advance_i(advance_q), .zero_i(zero_q), .negative_i(negative_q == Scales),
      .a_i(y[i]), .b_i(Scales ? y[i] : x[i]), .z_o(y[i+1])
    );
  end

  logic [Word:0] x_value, y_value;

  lh_bit_converter #(.Bits(Word + 1)) u_x_value (
    .clk_i, .clear_i(load_i), .valid_i(advance_q),
    .zero_i(x[Stages][1] == x[Stages][0]), .negative_i(x[Stages][0]), .value_o(x_value)
  );

  lh_bit_converter #(.Bits(Word + 1)) u_y_value (
    .clk_i, .clear_i(load_i), .valid_i(advance_q),
    .zero_i(y[Stages][1] == y[Stages][0]), .negative_i(y[Stages][0]), .value_o(y_value)
  );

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
      if (left_q == Count'(2)) draining_q <= 1'b0;
    end
    if (ended_q) begin
      x_o <= x_value[Word:1] + Word'(x_value[0]);
      y_o <= y_value[Word:1] + Word'(y_value[0]);
    end
    if (load_i) {x_q, y_q, first_q, left_q} <= {x_i, y_i, 1'b1, Advances};
    if (rst_i || load_i) {advance_q, draining_q, ended_q, done_o} <= '0;
  end`,
  );
}
