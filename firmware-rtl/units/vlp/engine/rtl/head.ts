import { generatedModule, type RtlFile } from '../../../../verilog.js';
import type { VlpDesign } from './design.js';

export function headModule(design: VlpDesign): RtlFile {
  const { name, digitBits, selection } = design;
  return generatedModule(
    `${name}_head`,
    `The top of the residual. Each step completes one column: the sum of all that has the weight of
     that step's digit. Dividend and radicand digits enter here and never pass through the lanes.
     A name ending in a number belongs to that stage of the pipeline.`,
    `#(
  localparam int Digit = ${digitBits},
  localparam int Guard = ${selection.guardBits},
  localparam int Estimate = Digit + 1 + Guard,
  // A column lies in (-4R, 6R).
  localparam int Column = Digit + 4
) (
  input  logic                       clk_i,
  input  logic                       clear_i,
  input  logic                       shifted7_i,
  input  logic signed [Digit+2:0]    first_out7_i,
  input  logic signed [Digit+2:0]    second_out7_i,
  input  logic signed [Digit+2:0]    leading7_i,
  // From the controller, steady until the next step: the digit to add two columns further on,
  // whether this column gives a result digit, and whether it is the last.
  input  logic [Digit-1:0]           addend0_i,
  input  logic                       emits0_i,
  input  logic                       last0_i,
  output logic                       column_valid8_o,
  output logic signed [Column-1:0]   column8_o,
  output logic                       emits8_o,
  output logic                       last8_o,
  // The residual in units of the next digit, with Guard fraction bits.
  output logic signed [Estimate-1:0] estimate9_o
);
  // A step with two products arrives a cycle later than these, but it also lasts longer than one.
  logic [Digit-1:0] addend1_q, addend2_q, addend3_q, addend4_q, addend5_q, addend6_q, addend7_q;
  logic [7:1]       emits_q, last_q;

  always_ff @(posedge clk_i) begin
    addend1_q <= addend0_i;
    addend2_q <= addend1_q;
    addend3_q <= addend2_q;
    addend4_q <= addend3_q;
    addend5_q <= addend4_q;
    addend6_q <= addend5_q;
    addend7_q <= addend6_q;
    emits_q   <= {emits_q[6:1], emits0_i};
    last_q    <= {last_q[6:1], last0_i};
  end

  logic [Digit-1:0]         next_addend_q;
  logic signed [Column-1:0] next_column8_q;
  logic signed [Guard+2:0]  fraction8_q;

  always_ff @(posedge clk_i) begin
    column_valid8_o <= shifted7_i && !clear_i;
    if (shifted7_i) begin
      column8_o      <= Column'(first_out7_i) + next_column8_q;
      next_column8_q <= Column'(second_out7_i) + Column'(next_addend_q);
      next_addend_q  <= addend7_q;
      fraction8_q    <= (Guard + 3)'((Column'(leading7_i) + Column'(addend7_q)) >> (Digit - Guard));
      emits8_o       <= emits_q[7];
      last8_o        <= last_q[7];
    end
    if (clear_i) begin
      next_column8_q <= '0;
      next_addend_q  <= '0;
    end

    // The residual is below R, so all that lies above the column's lowest bit cancels.
    if (column_valid8_o) begin
      estimate9_o <= {column8_o[0] ^ next_column8_q[Digit], next_column8_q[Digit-1:0], Guard'(0)}
                   + Estimate'(fraction8_q);
    end
  end`,
  );
}
