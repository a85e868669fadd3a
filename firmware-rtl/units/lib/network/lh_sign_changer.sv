// The size of a normalised radix-2 number, or the conjugate of a radix-2j one. Neither has any delay.

module lh_sign_changer #(
  parameter  bit Complex = 1'b0,
  localparam int Bits = Complex ? 3 : 2
) (
  input  logic            clk_i,
  input  logic            clear_i,
  input  logic            valid_i,
  input  logic [Bits-1:0] digit_i,
  // For the size, the sign of this digit. For the conjugate, whether the exponent is even.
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
