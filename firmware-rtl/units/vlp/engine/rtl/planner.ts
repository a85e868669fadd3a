import { LENGTH_BITS, VlpOperation } from '../../../../../protocol/messages.js';
import { generatedModule, type RtlFile } from '../../../../verilog.js';
import type { VlpDesign } from './design.js';

export function plannerModule(design: VlpDesign): RtlFile {
  const { name, vectorDigits, longestStream, countBits } = design;
  return generatedModule(
    `${name}_planner`,
    `Restates a job as C - A * B: how many digits A and B have, and how many columns to complete.
     The outputs settle three cycles after load_i.`,
    `#(
  localparam int Length = ${LENGTH_BITS},
  localparam int Count = ${countBits},
  localparam int VectorDigits = ${vectorDigits},
  localparam int LongestStream = ${longestStream}
) (
  input  logic              clk_i,
  input  logic              load_i,
  input  logic              settle_i,
  input  logic [7:0]        operation_i,
  input  logic [Length-1:0] x_length_i,
  input  logic [Length-1:0] y_length_i,
  input  logic [Length-1:0] precision_i,
  output logic              is_multiply_o,
  output logic              is_divide_o,
  output logic              is_root_o,
  // High if the columns after the last selected digit are wanted: they represent the remainder.
  output logic              is_exact_o,
  output logic [Count-1:0]  x_length_o,
  output logic [Count-1:0]  a_length_o,
  output logic [Count-1:0]  b_length_o,
  output logic [Count-1:0]  columns_o,
  output logic              possible_o
);
  localparam logic [7:0] Multiply = 8'd${VlpOperation.VLP_MULTIPLY};
  localparam logic [7:0] DivideShort = 8'd${VlpOperation.VLP_DIVIDE_SHORT};
  localparam logic [7:0] DivideExact = 8'd${VlpOperation.VLP_DIVIDE_EXACT};
  localparam logic [7:0] RootShort = 8'd${VlpOperation.VLP_ROOT_SHORT};
  localparam logic [7:0] RootExact = 8'd${VlpOperation.VLP_ROOT_EXACT};

  logic [Count-1:0] y_length_q, precision_q;
  logic             in_range_q;

  function automatic logic fits(input logic [Length-1:0] length, input logic may_be_zero);
    fits = length <= Length'(LongestStream) && (may_be_zero || length != '0);
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      is_multiply_o <= operation_i == Multiply;
      is_divide_o   <= operation_i == DivideShort || operation_i == DivideExact;
      is_root_o     <= operation_i == RootShort || operation_i == RootExact;
      is_exact_o    <= operation_i == DivideExact || operation_i == RootExact;
      x_length_o    <= Count'(x_length_i);
      y_length_q    <= Count'(y_length_i);
      precision_q   <= Count'(precision_i);
      in_range_q    <= fits(x_length_i, 1'b0) && fits(y_length_i, 1'b1) && fits(precision_i, 1'b0);
    end

    if (settle_i) begin
      // A quotient starts with two zeros, which pass while the divisor's first digits arrive.
      a_length_o <= is_multiply_o ? x_length_o
                  : is_divide_o ? precision_q + Count'(2) : precision_q;
      b_length_o <= is_root_o ? precision_q : y_length_q;
      columns_o  <= is_multiply_o ? precision_q : is_exact_o ? a_length_o + b_length_o : a_length_o;
      possible_o <= in_range_q && (is_multiply_o || is_divide_o || is_root_o)
          && b_length_o != '0
          && (a_length_o <= Count'(VectorDigits) || b_length_o <= Count'(VectorDigits))
          && (!is_multiply_o || precision_q <= a_length_o + b_length_o)
          && (!is_root_o || precision_q != Count'(1));
    end
  end`,
  );
}
