import { generatedModule, type RtlFile } from '../../../../verilog.js';
import type { VlpDesign } from './design.js';

export function datapathModule(design: VlpDesign): RtlFile {
  const { name, digitBits, lanes, rowBits, laneBits } = design;
  return generatedModule(
    `${name}_datapath`,
    `The lanes, and the pipeline that carries one slot of a sweep through them.
     Digit i of a vector or of the residual lives in lane i mod Lanes, row i div Lanes.
     A name ending in a number belongs to that stage of the pipeline.`,
    `#(
  localparam int Digit = ${digitBits},
  localparam int Lanes = ${lanes},
  localparam int RowBits = ${rowBits},
  localparam int LaneBits = ${laneBits}
) (
  input  logic                    clk_i,
  input  logic                    rst_i,
  input  logic                    subtract_i,
  // A chosen digit comes too late for stage 1. In stage 2 it takes the place of a quotient's a, or
  // of a root's a and b.
  input  logic                    is_divide_i,
  input  logic                    late_root0_i,
  input  logic signed [Digit:0]   selected2_i,
  input  logic [Lanes-1:0]        vector_write_i,
  input  logic [RowBits:0]        vector_write_addr_i,
  input  logic [Digit:0]          vector_first_digit_i,
  input  logic [Digit:0]          vector_other_digit_i,
  // One slot; ${name}_sweep explains the signals.
  input  logic                    valid1_i,
  input  logic                    hollow1_i,
  input  logic [RowBits-1:0]      row1_i,
  input  logic [LaneBits-1:0]     lane1_i,
  input  logic                    top_row1_i,
  input  logic                    first_product1_i,
  input  logic                    last_product1_i,
  input  logic                    reads_b1_i,
  input  logic                    vector_live1_i,
  input  logic                    residual_live1_i,
  input  logic                    wrapped_live1_i,
  input  logic                    keeps_row1_i,
  input  logic signed [Digit:0]   scalar1_i,
  // Once a step: the two digits shifted out of the residual, and the one that now leads it.
  output logic                    shifted7_o,
  output logic signed [Digit+2:0] first_out7_o,
  output logic signed [Digit+2:0] second_out7_o,
  output logic signed [Digit+2:0] leading7_o
);
  logic [6:2] valid_q, hollow_q, top_row_q, row_done_q, keeps_row_q;
  logic [5:2] first_product_q;
  logic [4:2] residual_live_q, wrapped_live_q;
  logic [RowBits-1:0]    row2_q, row3_q, row4_q, row5_q, row6_q, previous_row6_q;
  logic [LaneBits-1:0]   lane2_q, lane3_q, lane4_q, lane5_q;
  logic signed [Digit:0] scalar2, scalar2_q, scalar3_q;
  logic                  vector_live2_q, late_root1_q, takes_late2_q;

  assign scalar2 = takes_late2_q ? selected2_i : scalar2_q;

  always_ff @(posedge clk_i) begin
    valid_q         <= rst_i ? '0 : {valid_q[5:2], valid1_i};
    row_done_q      <= {row_done_q[5:2], valid1_i && !hollow1_i && last_product1_i};
    hollow_q        <= {hollow_q[5:2], hollow1_i};
    top_row_q       <= {top_row_q[5:2], top_row1_i};
    keeps_row_q     <= {keeps_row_q[5:2], keeps_row1_i};
    first_product_q <= {first_product_q[4:2], first_product1_i};
    residual_live_q <= {residual_live_q[3:2], residual_live1_i};
    wrapped_live_q  <= {wrapped_live_q[3:2], wrapped_live1_i};
    row2_q          <= row1_i;
    row3_q          <= row2_q;
    row4_q          <= row3_q;
    row5_q          <= row4_q;
    row6_q          <= row5_q;
    previous_row6_q <= row5_q - RowBits'(1);
    lane2_q         <= lane1_i;
    lane3_q         <= lane2_q;
    lane4_q         <= lane3_q;
    lane5_q         <= lane4_q;
    vector_live2_q  <= vector_live1_i;
    late_root1_q    <= late_root0_i;
    takes_late2_q   <= late_root1_q || (is_divide_i && reads_b1_i);
    scalar2_q       <= scalar1_i;
    // Rows beyond a vector's end hold stale digits, which a zero scalar hides.
    scalar3_q       <= !vector_live2_q ? '0 : subtract_i ? -scalar2 : scalar2;
  end

  logic signed [Digit+2:0] residual5[Lanes];
  logic signed [Digit+1:0] high6[Lanes];
  logic [Digit-1:0]        low6[Lanes];
  logic signed [Digit+2:0] merged6[Lanes];
  logic [Digit-1:0]        low_of_previous_row_q;

  for (genvar i = 0; i < Lanes; i++) begin : g_lane
    // Merging moves a digit up one place and the step's shift moves it up another, so the last
    // two lanes take their digits from the first two, one row later.
    localparam bit Wrapped = i >= Lanes - 2;

    if (i == 0) begin : g_first
      assign merged6[i] = (Digit + 3)'(high6[i]) + (Digit + 3)'(low_of_previous_row_q);
    end else begin : g_other
      assign merged6[i] = (Digit + 3)'(high6[i]) + (Digit + 3)'(low6[i-1]);
    end

    ${name}_lane u_lane (
      .clk_i,
      .busy_i              ({valid_q[5:2], valid1_i}),
      .vector_write_i      (vector_write_i[i]),
      .vector_write_addr_i,
      .vector_write_digit_i(i == 0 ? vector_first_digit_i : vector_other_digit_i),
      .vector_addr1_i      ({row1_i, reads_b1_i}),
      .scalar3_i           (scalar3_q),
      .residual_row3_i     (row3_q),
      .residual_live4_i    (Wrapped ? wrapped_live_q[4] : residual_live_q[4]),
      .first_product5_i    (first_product_q[5]),
      .residual5_o         (residual5[i]),
      .high6_o             (high6[i]),
      .low6_o              (low6[i]),
      .residual_write6_i   (row_done_q[6] && (Wrapped ? !top_row_q[6] : keeps_row_q[6])),
      .residual_row6_i     (Wrapped ? previous_row6_q : row6_q),
      .residual_digit6_i   (merged6[(i+2)%Lanes])
    );
  end

  logic signed [Digit+2:0] drained6_q;

  always_ff @(posedge clk_i) begin
    if (valid_q[5] && top_row_q[5]) low_of_previous_row_q <= '0;
    else if (row_done_q[6])         low_of_previous_row_q <= low6[Lanes-1];

    if (valid_q[5] && hollow_q[5]) drained6_q <= residual5[lane5_q];

    shifted7_o <= valid_q[6] && (hollow_q[6] || (row_done_q[6] && top_row_q[6]));
    if (valid_q[6]) begin
      first_out7_o  <= hollow_q[6] ? '0 : merged6[0];
      second_out7_o <= hollow_q[6] ? drained6_q : merged6[1];
      leading7_o    <= merged6[2];
    end
  end`,
  );
}
