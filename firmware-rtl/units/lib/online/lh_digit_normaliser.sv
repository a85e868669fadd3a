// An on-line normaliser. It takes Length digits, drops leading ones until lh_lead_test says that
// one must stand, and gives Digits digits from there. Each dropped digit lowers the exponent by 1.
// A real result is then above 1/4 in magnitude; a complex one has an imaginary part above 3/8.
// If every digit drops, the result is zero, so it always ends.

module lh_digit_normaliser #(
  // Radix 2j, with digits -3 to 3, or else radix 2, with digits -1 to 1.
  parameter  bit Complex = 1'b0,
  parameter  int Length = 8,
  parameter  int Digits = 8,
  // A digit is a sign, and then a magnitude.
  localparam int Bits = Complex ? 3 : 2,
  localparam int KindBits = lh_float_pkg::KindBits,
  localparam int WideBits = lh_float_pkg::WideBits,
  localparam int FieldBits = lh_float_pkg::FieldBits
) (
  input  logic                 clk_i,
  // High for a cycle before each number.
  input  logic                 clear_i,
  // High when digit_i holds the next digit.
  input  logic                 valid_i,
  input  logic [Bits-1:0]      digit_i,
  // High to negate the result. It holds still from the first digit on.
  input  logic                 negate_i,
  // The kind and exponent of the digits, read as a fraction. They hold still likewise.
  input  logic [KindBits-1:0]  kind_i,
  input  logic [WideBits-1:0]  exponent_i,
  // High in each cycle in which it drops or sends a digit.
  output logic                 busy_o,
  // High when digit_o holds the next result digit.
  output logic                 valid_o,
  output logic [Bits-1:0]      digit_o,
  // The result's exponent field. It holds still from the first result digit on.
  output logic [FieldBits-1:0] exp_field_o
);
  // Positions from one digit to the next of the same part, real or imaginary.
  localparam int Stride = Complex ? 2 : 1;
  localparam int CountBits = $clog2((Length > Digits ? Length : Digits) + Stride + 1);

  // The last Stride digits, oldest highest.
  logic [Stride*Bits-1:0] held_q;
  logic [CountBits-1:0]   steps_q, sent_q;
  logic [Bits-1:0]        lead, next, rest, unused_lead_q;
  // drained_q: every input digit is in. vanished_q: every one has been dropped or sent.
  logic                   drained_q, vanished_q;
  // started_q: the first result digit has been sent. ended_q: so has the last.
  logic                   started_q, ended_q;
  logic                   finite, drops, sends;

  lh_lead_test #(.Complex(Complex)) u_test (
    .lead_i(lead), .next_i(next), .drops_o(drops), .rest_o(rest)
  );

  assign lead   = held_q[Stride*Bits-1-:Bits];
  assign next   = drained_q ? '0 : digit_i;
  assign finite = kind_i == lh_float_pkg::Finite;
  assign sends  = started_q || vanished_q || !finite || !drops;
  assign busy_o = (valid_i || drained_q) && !ended_q;

  always_ff @(posedge clk_i) begin
    valid_o <= busy_o && sends;
    if (busy_o) begin
      {unused_lead_q, held_q} <= {held_q, sends ? next : rest};
      steps_q    <= steps_q + CountBits'(1);
      drained_q  <= drained_q || steps_q == CountBits'(Length - 1);
      vanished_q <= steps_q == CountBits'(Length + Stride - 1);
      started_q  <= sends;
      digit_o    <= finite ? {lead[Bits-1] ^ negate_i, lead[Bits-2:0]} : '0;
      if (!started_q) begin
        // The Stride held digits start as zeros, and count among those dropped.
        exp_field_o <= lh_float_pkg::field_of(vanished_q ? lh_float_pkg::Zero : kind_i,
                                              exponent_i + WideBits'(Stride) - WideBits'(steps_q));
      end
      if (sends) begin
        sent_q  <= sent_q + CountBits'(1);
        ended_q <= sent_q == CountBits'(Digits - 1);
      end
    end
    if (clear_i) begin
      {held_q, steps_q, sent_q, drained_q, vanished_q, started_q, ended_q, valid_o} <= '0;
    end
  end
endmodule
