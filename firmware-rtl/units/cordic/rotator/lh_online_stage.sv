// One coordinate of one CORDIC step, as a radix-2 on-line adder: z = a + sigma * 2^-Delay * b.
// Digits are in {-1, 0, 1}, most significant first, and each is {plus, minus}, worth plus - minus.
// A delay line takes the place of the shifter. With t = sigma * 2^-Delay * b, two full adders give
//
//   a[j] + t[j].plus                  = 2 * carry[j] - rest[j]
//   carry[j+1] - rest[j] - t[j].minus = plus[j] - 2 * borrow[j]
//   z[j]                              = plus[j] - borrow[j+1]
//
// so the on-line delay is 2. With the output register, z is three advances behind a.

module lh_online_stage #(
  parameter int Delay = 0  // The step's shift, in digits.
) (
  input  logic       clk_i,
  input  logic       clear_i,     // High to empty the stage before a new operand.
  input  logic       advance_i,   // High to take a digit of a and of b, and to give one of z.
  input  logic       zero_i,      // High if sigma = 0.
  input  logic       negative_i,  // High if sigma = -1. It is ignored if zero_i is high.
  input  logic [1:0] a_i,         // A digit of the coordinate that the step updates.
  input  logic [1:0] b_i,         // The digit of the same weight in the coordinate that it adds.
  output logic [1:0] z_o          // A digit of the sum.
);
  localparam int Plus = 1;
  localparam int Minus = 0;

  logic [1:0] delayed, term;

  if (Delay == 0) begin : g_direct
    assign delayed = b_i;
  end else begin : g_delay_line
    logic [2*Delay-1:0] line_q;
    logic [2*Delay+1:0] taps;

    assign taps    = {line_q, b_i};
    assign delayed = taps[2*Delay+:2];

    always_ff @(posedge clk_i) begin
      if (clear_i) line_q <= '0;
      else if (advance_i) line_q <= taps[2*Delay-1:0];
    end
  end

  function automatic logic majority(input logic a, input logic b, input logic c);
    majority = (a && b) || (c && (a || b));
  endfunction

  logic carry, rest_q, term_minus_q, plus_q;

  // Exchanging a digit's wires negates it.
  assign term  = zero_i ? '0 : negative_i ? {delayed[Minus], delayed[Plus]} : delayed;
  assign carry = majority(a_i[Plus], term[Plus], !a_i[Minus]);

  always_ff @(posedge clk_i) begin
    if (clear_i) begin
      {rest_q, term_minus_q, plus_q, z_o} <= '0;
    end else if (advance_i) begin
      rest_q       <= a_i[Plus] ^ a_i[Minus] ^ term[Plus];
      term_minus_q <= term[Minus];
      plus_q       <= carry ^ rest_q ^ term_minus_q;
      z_o          <= {plus_q, majority(rest_q, term_minus_q, !carry)};
    end
  end
endmodule
