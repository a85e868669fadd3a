// Whether a leading digit of size one can be folded into the next digit of its part, which is so
// when their weights pull against each other. In radix 2j those weights differ in sign.

module lh_lead_test #(
  parameter  bit Complex = 1'b0,
  localparam int Bits = Complex ? 3 : 2
) (
  input  logic [Bits-1:0] lead_i,
  input  logic [Bits-1:0] next_i,
  // The lead is zero, or folds. Then rest_o takes the place of the next digit.
  output logic            drops_o,
  output logic [Bits-1:0] rest_o
);
  logic folds;

  assign folds   = lead_i[Bits-2:0] == (Bits - 1)'(1) && next_i[Bits-2:0] != '0
                && (lead_i[Bits-1] == next_i[Bits-1]) == Complex;
  assign drops_o = folds || lead_i[Bits-2:0] == '0;
  assign rest_o  = folds ? {!next_i[Bits-1], -next_i[Bits-2:0]} : next_i;
endmodule
