// On-line x^2 + y^2 in radix 2, for two fractions that come a plain bit at a time. With X[j] and
// Y[j] the operands up to position j, and W[j] the residual, a fraction:
//
//   z_j + W[j] = 2 W[j-1] + x_j (2 X[j-1] + 2^-j) + y_j (2 Y[j-1] + 2^-j)
//
// The digit z_j is that sum's integer part, from 0 to 5, so there is no selection function and no
// on-line delay. The initiation interval is 1 cycle.

module lh_sum_of_squares #(
  parameter int Length = 8
) (
  input  logic       clk_i,
  // High for a cycle before each operation.
  input  logic       clear_i,
  // High when x_i and y_i hold the operands' next bits.
  input  logic       valid_i,
  input  logic       x_i,
  input  logic       y_i,
  // High one cycle after valid_i, when digit_o holds z_j, unsigned.
  output logic       valid_o,
  output logic [2:0] digit_o
);
  // The residual, below the three bits of a digit.
  localparam int Wide = Length + 3;

  // X[j], Y[j], the one-hot weight of the next position, and W[j].
  logic [Length-1:0] x_q, y_q, weight_q, residual_q;

  // What a new one bit adds to the square, over that bit's weight.
  function automatic logic [Wide-1:0] growth(
    input logic one, input logic [Length-1:0] prefix, input logic [Length-1:0] weight
  );
    growth = one ? (Wide'(prefix) << 1) | Wide'(weight) : '0;
  endfunction

  always_ff @(posedge clk_i) begin
    valid_o <= valid_i;
    if (valid_i) begin
      {digit_o, residual_q} <= (Wide'(residual_q) << 1)
                             + growth(x_i, x_q, weight_q) + growth(y_i, y_q, weight_q);
      if (x_i) x_q <= x_q | weight_q;
      if (y_i) y_q <= y_q | weight_q;
      weight_q <= weight_q >> 1;
    end
    if (clear_i) begin
      {valid_o, x_q, y_q, residual_q} <= '0;
      weight_q <= Length'(1) << (Length - 1);
    end
  end
endmodule
