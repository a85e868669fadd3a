// Whether a number's leading digit can be dropped: it is zero, or it has magnitude 1 and can be
// folded into the next digit of its part, because the two pull in opposite directions. In radix 2,
// (1, -1) becomes (0, 1). In radix 2j those weights differ in sign, so (1, d) becomes (0, d - 4).

module lh_lead_test #(
  // Radix 2j, with digits -3 to 3, or else radix 2, with digits -1 to 1.
  parameter  bit Complex = 1'b0,
  // A digit is a sign, and then a magnitude.
  localparam int Bits = Complex ? 3 : 2
) (
  // The leading digit, and the next digit of the same part.
  input  logic [Bits-1:0] lead_i,
  input  logic [Bits-1:0] next_i,
  // High if the leading digit can be dropped. rest_o then replaces the next digit.
  output logic            drops_o,
  output logic [Bits-1:0] rest_o
);
  logic folds;

  assign folds   = lead_i[Bits-2:0] == (Bits - 1)'(1) && next_i[Bits-2:0] != '0
                && (lead_i[Bits-1] == next_i[Bits-1]) == Complex;
  assign drops_o = folds || lead_i[Bits-2:0] == '0;
  assign rest_o  = folds ? {!next_i[Bits-1], -next_i[Bits-2:0]} : next_i;
endmodule
