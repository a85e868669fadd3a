// The magnitude of a normalised radix-2 number, or the conjugate of a radix-2j one, with no on-line
// delay. The magnitude negates every digit or none, and the conjugate every other digit.

module lh_sign_changer #(
  // Radix 2j, with digits -3 to 3, or else radix 2, with digits -1 to 1.
  parameter  bit Complex = 1'b0,
  // A digit is a sign, and then a magnitude.
  localparam int Bits = Complex ? 3 : 2
) (
  input  logic            clk_i,
  // High for a cycle before each operand.
  input  logic            clear_i,
  // High when digit_i holds the next digit. digit_o follows in the same cycle.
  input  logic            valid_i,
  input  logic [Bits-1:0] digit_i,
  // High to negate the first digit: in radix 2 if it is negative, in 2j if the exponent is even.
  input  logic            flips_first_i,
  output logic [Bits-1:0] digit_o
);
  logic begun_q, flips_q, flips;

  assign flips   = begun_q ? flips_q : flips_first_i;
  assign digit_o = {digit_i[Bits-1] ^ flips, digit_i[Bits-2:0]};

  always_ff @(posedge clk_i) begin
    if (valid_i) {begun_q, flips_q} <= {1'b1, flips ^ Complex};
    if (clear_i) begun_q <= 1'b0;
  end
endmodule
