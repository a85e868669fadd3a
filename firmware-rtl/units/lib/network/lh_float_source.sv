// A floating operand from the host. It passes on the digits of a finite operand, and checks that
// they are normalised. Any other kind of operand gets zeros.

module lh_float_source #(
  // Radix 2j, with digits -3 to 3, or else radix 2, with digits -1 to 1.
  parameter  bit Complex = 1'b0,
  // A digit is a sign, and then a magnitude.
  localparam int Bits = Complex ? 3 : 2,
  localparam int FieldBits = lh_float_pkg::FieldBits
) (
  input  logic                 clk_i,
  // High for a cycle before each operand.
  input  logic                 clear_i,
  // High when digit_i holds the next digit. digit_o follows in the same cycle.
  input  logic                 valid_i,
  input  logic [Bits-1:0]      digit_i,
  // The operand's exponent field. It holds still from the first digit on.
  input  logic [FieldBits-1:0] exp_field_i,
  output logic [Bits-1:0]      digit_o,
  // High, until clear_i, once a finite operand's leading digit is found to be one that could drop.
  output logic                 faulty_o
);
  // Positions from one digit to the next of the same part, real or imaginary.
  localparam int Stride = Complex ? 2 : 1;

  logic [Bits-1:0] lead_q, rest;
  // One-hot: the position of this digit, as far as the first that the lead could fold into.
  logic [Stride:0] position_q;
  logic            finite, drops;

  lh_lead_test #(.Complex(Complex)) u_test (
    .lead_i(lead_q), .next_i(digit_i), .drops_o(drops), .rest_o(rest)
  );

  assign finite  = lh_float_pkg::kind_of(exp_field_i) == lh_float_pkg::Finite;
  assign digit_o = finite ? digit_i : '0;

  always_ff @(posedge clk_i) begin
    if (valid_i) begin
      position_q <= position_q << 1;
      // The lead starts as zero, so the first digit passes the test unchanged.
      if (position_q[0]) lead_q <= rest;
      if (position_q[Stride]) faulty_o <= finite && drops;
    end
    if (clear_i) {position_q, lead_q, faulty_o} <= {(Stride + 1)'(1), Bits'(0), 1'b0};
  end
endmodule
