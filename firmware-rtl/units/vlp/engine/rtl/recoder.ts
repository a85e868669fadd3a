import { generatedModule, type RtlFile } from '../../../../verilog.js';
import type { VlpDesign } from './design.js';

export function recoderModule({ name, digitBits }: VlpDesign): RtlFile {
  return generatedModule(
    `${name}_recoder`,
    `Turns columns into result digits within R/2 + 6 of zero. A column keeps its remainder nearest
     to zero and passes the rest to the digit before it, so no carry goes further than one place.
     A name ending in a number belongs to that stage of the pipeline.`,
    `#(
  localparam int Digit = ${digitBits}
) (
  input  logic                    clk_i,
  input  logic                    clear_i,
  // High to give just one digit, the sign of the number that the digits would represent.
  input  logic                    sign_only_i,
  input  logic                    column_valid8_i,
  input  logic signed [Digit+3:0] column8_i,
  input  logic                    emits8_i,
  input  logic                    last8_i,
  output logic                    valid10_o,
  output logic signed [Digit:0]   digit10_o,
  output logic                    last10_o
);
  logic signed [Digit-1:0] kept_q;
  logic signed [Digit:0]   digit9_q;
  logic signed [3:0]       transfer8;
  logic signed [1:0]       sign_q, sign9;
  logic                    flush_q, valid9_q, last9_q;

  assign transfer8 = flush_q ? '0 : column8_i[Digit+3:Digit] + 4'(column8_i[Digit-1]);
  // With digits below R in magnitude, the first that is not zero decides the sign.
  assign sign9 = sign_q != '0 ? sign_q : {digit9_q[Digit], digit9_q != '0};

  always_ff @(posedge clk_i) begin
    flush_q  <= column_valid8_i && emits8_i && last8_i;
    valid9_q <= (column_valid8_i && emits8_i) || flush_q;
    last9_q  <= flush_q;
    digit9_q <= (Digit + 1)'(kept_q) + (Digit + 1)'(transfer8);
    if (column_valid8_i) kept_q <= column8_i[Digit-1:0];

    valid10_o <= valid9_q && (last9_q || !sign_only_i);
    last10_o  <= last9_q;
    digit10_o <= sign_only_i ? (Digit + 1)'(sign9) : digit9_q;
    if (valid9_q) sign_q <= sign9;

    if (clear_i) begin
      kept_q    <= '0;
      sign_q    <= '0;
      flush_q   <= 1'b0;
      valid9_q  <= 1'b0;
      valid10_o <= 1'b0;
    end
  end`,
  );
}
