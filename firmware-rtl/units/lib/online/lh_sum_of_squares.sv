// x^2 + y^2 for two fractions that come a plain bit at a time. A digit is all that has overflowed the
// residual, from 0 to 5, so it needs no selection and has no delay.

module lh_sum_of_squares #(
  parameter int Length = 8
) (
  input  logic       clk_i,
  input  logic       clear_i,
  input  logic       valid_i,
  input  logic       x_i,
  input  logic       y_i,
  output logic       valid_o,
  output logic [2:0] digit_o
);
  localparam int Wide = Length + 3;

  logic [Length-1:0] x_q, y_q, place_q, residual_q;

  // What a new one bit adds to the square, over that bit's weight.
  function automatic logic [Wide-1:0] growth(input logic one, input logic [Length-1:0] so_far,
                                             input logic [Length-1:0] place);
    growth = one ? (Wide'(so_far) << 1) | Wide'(place) : '0;
  endfunction

  always_ff @(posedge clk_i) begin
    valid_o <= valid_i;
    if (valid_i) begin
      {digit_o, residual_q} <= (Wide'(residual_q) << 1) + growth(x_i, x_q, place_q) + growth(y_i, y_q, place_q);
      if (x_i) x_q <= x_q | place_q;
      if (y_i) y_q <= y_q | place_q;
      place_q <= place_q >> 1;
    end
    if (clear_i) begin
      {valid_o, x_q, y_q, residual_q} <= '0;
      place_q <= Length'(1) << (Length - 1);
    end
  end
endmodule
