// Takes Length digits, drops leading ones until a digit must stand, and gives Digits digits from there.
// A real result is then above 1/4 in size; a complex one has an imaginary part above 3/8. If every
// digit drops, the result is zero. So it always ends.

module lh_digit_normaliser #(
  parameter  bit Complex = 1'b0,
  parameter  int Length = 8,
  parameter  int Digits = 8,
  localparam int Bits = Complex ? 3 : 2
) (
  input  logic            clk_i,
  input  logic            clear_i,
  input  logic            valid_i,
  input  logic [Bits-1:0] digit_i,
  // These three hold from the first digit on. The exponent is that of the digits read as a fraction.
  input  logic            negate_i,
  input  logic [1:0]      kind_i,
  input  logic [13:0]     exponent_i,
  output logic            busy_o,
  output logic            valid_o,
  output logic [Bits-1:0] digit_o,
  output logic [13:0]     head_o
);
  localparam int Stride = Complex ? 2 : 1;
  localparam int Count = $clog2((Length > Digits ? Length : Digits) + Stride + 1);

  logic [Stride*Bits-1:0] held_q;
  logic [Count-1:0]       steps_q, sent_q;
  logic [Bits-1:0]        lead, next, rest;
  logic                   drained_q, vanished_q, started_q, ended_q, finite, drops, sends;

  lh_lead_test #(.Complex(Complex)) u_test (.lead_i(lead), .next_i(next), .drops_o(drops), .rest_o(rest));

  assign lead   = held_q[Stride*Bits-1-:Bits];
  assign next   = drained_q ? '0 : digit_i;
  assign finite = kind_i == lh_float_pkg::Finite;
  assign sends  = started_q || vanished_q || !finite || !drops;
  assign busy_o = (valid_i || drained_q) && !ended_q;

  always_ff @(posedge clk_i) begin
    valid_o <= busy_o && sends;
    if (busy_o) begin
      held_q     <= (Stride * Bits)'({held_q, sends ? next : rest});
      steps_q    <= steps_q + Count'(1);
      drained_q  <= drained_q || steps_q == Count'(Length - 1);
      vanished_q <= steps_q == Count'(Length + Stride - 1);
      started_q  <= sends;
      digit_o    <= finite ? {lead[Bits-1] ^ negate_i, lead[Bits-2:0]} : '0;
      // The held digits start as zeros, and count among those dropped.
      if (!started_q) head_o <= lh_float_pkg::head_of(vanished_q ? lh_float_pkg::Zero : kind_i,
                                                      exponent_i + 14'(Stride) - 14'(steps_q));
      if (sends) begin
        sent_q  <= sent_q + Count'(1);
        ended_q <= sent_q == Count'(Digits - 1);
      end
    end
    if (clear_i) {held_q, steps_q, sent_q, drained_q, vanished_q, started_q, ended_q, valid_o} <= '0;
  end
endmodule
