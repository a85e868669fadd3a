import { generatedModule, type RtlFile } from '../../../../verilog.js';
import type { VlpDesign } from './design.js';

export function sweepModule(design: VlpDesign): RtlFile {
  const { name, digitBits, lanes, rowBits, laneBits, countBits } = design;
  return generatedModule(
    `${name}_sweep`,
    `Turns a step into slots, one a cycle: b * A and a * B for each row, most significant first.
     A hollow step has no products. Its one slot reads out the next digit of the residual.`,
    `#(
  localparam int Digit = ${digitBits},
  localparam int Lanes = ${lanes},
  localparam int RowBits = ${rowBits},
  localparam int LaneBits = ${laneBits},
  localparam int Count = ${countBits}
) (
  input  logic                  clk_i,
  input  logic                  rst_i,
  // High while a new job is planned, to make the residual zero.
  input  logic                  clear_i,
  output logic                  free_o,
  input  logic                  start_i,
  input  logic                  has_a_i,
  input  logic                  has_b_i,
  // How many digits of the vectors take part in the step.
  input  logic [Count-1:0]      width_i,
  // The step's digits, from the cycle after start_i.
  input  logic signed [Digit:0] a_i,
  input  logic signed [Digit:0] b_i,
  output logic                  valid1_o,
  output logic                  hollow1_o,
  output logic [RowBits-1:0]    row1_o,
  output logic [LaneBits-1:0]   lane1_o,
  output logic                  top_row1_o,
  output logic                  first_product1_o,
  output logic                  last_product1_o,
  output logic                  reads_b1_o,
  // High if the row of the vector, of the residual, or of the residual in the two last lanes
  // has been written in this job. No memory is ever cleared.
  output logic                  vector_live1_o,
  output logic                  residual_live1_o,
  output logic                  wrapped_live1_o,
  output logic                  keeps_row1_o,
  output logic signed [Digit:0] scalar1_o
);
  logic                valid_q, hollow_q, has_a_q, has_b_q, reads_b_q, last_row_q;
  logic [RowBits-1:0]  row_q;
  logic [LaneBits-1:0] lane_q;
  // base_q digits come before this row, and next_base_q before the next.
  logic [Count-1:0]    base_q, next_base_q, width_q, previous_width_q;

  logic hollow, last_product, restart, next_row;
  assign hollow       = !has_a_i && !has_b_i;
  assign last_product = reads_b_q || !has_a_q;
  assign free_o       = !valid_q || (last_product && last_row_q);
  assign restart      = start_i && !(hollow && hollow_q);
  assign next_row     = valid_q && (hollow_q ? lane_q == LaneBits'(Lanes - 1) : last_product);

  always_ff @(posedge clk_i) begin
    valid_q <= !rst_i && (start_i || !free_o);

    if (valid_q) begin
      reads_b_q <= !last_product || !has_b_q;
      lane_q    <= next_row ? '0 : lane_q + LaneBits'(1);
    end
    if (next_row) begin
      row_q       <= row_q + RowBits'(1);
      base_q      <= next_base_q;
      next_base_q <= next_base_q + Count'(Lanes);
      // The last digit's low half lands one place on, so a full last row needs one row more.
      last_row_q  <= hollow_q || next_base_q + Count'(Lanes) > width_q;
    end
    if (restart) begin
      hollow_q         <= hollow;
      has_a_q          <= has_a_i;
      has_b_q          <= has_b_i;
      reads_b_q        <= !has_b_i;
      row_q            <= '0;
      lane_q           <= '0;
      base_q           <= '0;
      next_base_q      <= Count'(Lanes);
      last_row_q       <= hollow || width_i < Count'(Lanes);
      width_q          <= hollow ? '0 : width_i;
      previous_width_q <= width_q;
    end
    if (clear_i) begin
      hollow_q <= 1'b0;
      width_q  <= '0;
    end
  end

  always_ff @(posedge clk_i) begin
    valid1_o <= valid_q && !rst_i;
    if (valid_q) begin
      hollow1_o        <= hollow_q;
      row1_o           <= row_q;
      lane1_o          <= lane_q;
      top_row1_o       <= base_q == '0;
      first_product1_o <= !reads_b_q || !has_b_q;
      last_product1_o  <= last_product;
      reads_b1_o       <= reads_b_q;
      // While both vectors grow, A is one digit behind B.
      vector_live1_o   <= last_product ? base_q < width_q : base_q + Count'(1) < width_q;
      residual_live1_o <= base_q < previous_width_q;
      wrapped_live1_o  <= next_base_q <= previous_width_q;
      keeps_row1_o     <= base_q < width_q;
      scalar1_o        <= reads_b_q ? a_i : b_i;
    end
  end`,
  );
}
