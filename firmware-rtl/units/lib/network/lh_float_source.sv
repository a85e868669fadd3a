// An operand from the host. Its digits count only if it is finite, and then they must be normalised.

module lh_float_source #(
  parameter  bit Complex = 1'b0,
  localparam int Bits = Complex ? 3 : 2
) (
  input  logic            clk_i,
  input  logic            clear_i,
  input  logic            valid_i,
  input  logic [Bits-1:0] digit_i,
  input  logic [13:0]     head_i,
  output logic [Bits-1:0] digit_o,
  output logic            faulty_o
);
  localparam int Stride = Complex ? 2 : 1;

  logic [Bits-1:0] lead_q, rest;
  // One-hot: the place of this digit, as far as the first that the lead could fold into.
  logic [Stride:0] place_q;
  logic            finite, drops;

  lh_lead_test #(.Complex(Complex)) u_test (.lead_i(lead_q), .next_i(digit_i), .drops_o(drops), .rest_o(rest));

  assign finite  = lh_float_pkg::kind_of(head_i) == lh_float_pkg::Finite;
  assign digit_o = finite ? digit_i : '0;

  always_ff @(posedge clk_i) begin
    if (valid_i) begin
      place_q <= place_q << 1;
      // The lead starts as zero, so the first digit passes the test unchanged.
      if (place_q[0]) lead_q <= rest;
      if (place_q[Stride]) faulty_o <= finite && drops;
    end
    if (clear_i) {place_q, lead_q, faulty_o} <= {(Stride + 1)'(1), Bits'(0), 1'b0};
  end
endmodule
