// Aligns two floating-point words {exponent, mantissa}, both fields in two's complement, so that
// every CORDIC step can be in fixed point (Lee and Lang, "Floating-Point Implementation of
// Redundant CORDIC for QR Decomposition"):
//
//   e = max(ex, ey)    x = mx >>> (e - ex)    y = my >>> (e - ey)
//
// The latency is two cycles, and the initiation interval is one.

module lh_pair_aligner #(
  parameter int Word = 16,      // Bits of a mantissa.
  parameter int Exponent = 16,  // Bits of an exponent.
  parameter int Sideband = 1    // Bits of control that travel with a pair.
) (
  input  logic                     clk_i,
  input  logic                     rst_i,
  input  logic                     y_is_angle_i,  // High if y_i is an angle, which is not shifted.
  input  logic [Exponent+Word-1:0] x_i,           // {ex, mx}
  input  logic [Exponent+Word-1:0] y_i,           // {ey, my}
  input  logic [Sideband-1:0]      sideband_i,    // The pair's control bits.
  output logic [Word-1:0]          x_o,           // x, aligned.
  output logic [Word-1:0]          y_o,           // y, aligned.
  output logic [Exponent-1:0]      exponent_o,    // e
  output logic [Sideband-1:0]      sideband_o     // sideband_i, two cycles later; zero after reset.
);
  // A shift of Word - 1 leaves only the sign, so longer ones saturate.
  localparam int Shift = $clog2(Word);
  // The difference of two exponents has one more bit.
  localparam int Gap = Exponent + 1;

  logic signed [Exponent-1:0] x_exponent, y_exponent;
  logic signed [Word-1:0]     x_q, y_q;
  logic [Exponent-1:0]        exponent_q;
  logic [Shift-1:0]           x_shift_q, y_shift_q;
  logic [Sideband-1:0]        sideband_q;

  assign x_exponent = x_i[Word+:Exponent];
  assign y_exponent = y_i[Word+:Exponent];

  // The signed gap, clamped to [0, 2^Shift - 1].
  function automatic logic [Shift-1:0] clamped(input logic [Gap-1:0] gap);
    clamped = gap[Gap-1] ? '0 : gap[Gap-2:Shift] != '0 ? '1 : gap[Shift-1:0];
  endfunction

  always_ff @(posedge clk_i) begin
    x_q        <= x_i[Word-1:0];
    y_q        <= y_i[Word-1:0];
    x_shift_q  <= clamped(Gap'(y_exponent) - Gap'(x_exponent));
    y_shift_q  <= y_is_angle_i ? '0 : clamped(Gap'(x_exponent) - Gap'(y_exponent));
    exponent_q <= x_exponent > y_exponent ? x_exponent : y_exponent;
    sideband_q <= rst_i ? '0 : sideband_i;

    x_o        <= x_q >>> x_shift_q;
    y_o        <= y_q >>> y_shift_q;
    exponent_o <= exponent_q;
    sideband_o <= rst_i ? '0 : sideband_q;
  end
endmodule
