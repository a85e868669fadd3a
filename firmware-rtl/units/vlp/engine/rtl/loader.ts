import { generatedModule, type RtlFile } from '../../../../verilog.js';
import type { VlpDesign } from './design.js';

export function loaderModule(design: VlpDesign): RtlFile {
  const { name, digitBits, lanes, rowBits } = design;
  return generatedModule(
    `${name}_loader`,
    `Appends digits to the vectors. A step's b joins B before the step reads it, and its a joins A
     only when the next step starts, so that a * b is counted once. Once either operand has ended
     nothing more is stored: the other's digits never meet a new one.`,
    `#(
  localparam int Digit = ${digitBits},
  localparam int Lanes = ${lanes},
  localparam int RowBits = ${rowBits}
) (
  input  logic             clk_i,
  input  logic             clear_i,
  input  logic             start_i,
  input  logic             has_both_i,
  // The step's digits, from the cycle after start_i; b comes two cycles later if it is late.
  input  logic             late_i,
  input  logic [Digit:0]   a_i,
  input  logic [Digit:0]   b_i,
  output logic [Lanes-1:0] write_o,
  output logic [RowBits:0] addr_o,
  // For the first lane and for the others: a row's first digit writes zeros to the rest of it.
  output logic [Digit:0]   first_digit_o,
  output logic [Digit:0]   other_digit_o
);
  logic               a_due_q, b_due, advance_q;
  logic [2:0]         started_q;
  logic [Lanes-1:0]   lane_q;
  logic [RowBits-1:0] row_q;

  // The place moves on as a is written, so b follows one place further.
  logic [Lanes-1:0]   lane;
  logic [RowBits-1:0] row;
  assign lane = advance_q ? {lane_q[Lanes-2:0], lane_q[Lanes-1]} : lane_q;
  assign row  = row_q + RowBits'(advance_q && lane_q[Lanes-1]);

  assign b_due = late_i ? started_q[2] : started_q[0];

  always_ff @(posedge clk_i) begin
    write_o <= '0;
    if (b_due || (start_i && a_due_q)) write_o <= lane[0] ? '1 : lane;
    addr_o        <= {row, b_due};
    first_digit_o <= b_due ? b_i : a_i;
    other_digit_o <= lane[0] ? '0 : b_due ? b_i : a_i;

    lane_q    <= lane;
    row_q     <= row;
    advance_q <= start_i && a_due_q;
    started_q <= {started_q[1:0], start_i && has_both_i};
    if (start_i) a_due_q <= has_both_i;

    if (clear_i) begin
      a_due_q <= 1'b0;
      lane_q  <= Lanes'(1);
      row_q   <= '0;
    end
  end`,
  );
}
