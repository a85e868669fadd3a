// One operand of one step, digit-serial and most significant first: z = a + d * b / 2^Delay.
// A digit is its plus wire less its minus wire. Delay takes the place of a shifter, and z is three
// cycles behind a.

module lh_online_stage #(
  parameter int Delay = 0
) (
  input  logic       clk_i,
  input  logic       clear_i,
  input  logic       advance_i,
  input  logic       zero_i,
  input  logic       negative_i,
  input  logic [1:0] a_i,
  input  logic [1:0] b_i,
  output logic [1:0] z_o
);
  logic [1:0] delayed, term;

  if (Delay == 0) begin : g_now
    assign delayed = b_i;
  end else begin : g_later
    logic [2*Delay-1:0] line_q;
    assign delayed = line_q[2*Delay-1-:2];

    always_ff @(posedge clk_i) begin
      if (clear_i) line_q <= '0;
      else if (advance_i) line_q <= (2 * Delay)'({line_q, b_i});
    end
  end

  function automatic logic majority(input logic a, input logic b, input logic c);
    majority = (a && b) || (c && (a || b));
  endfunction

  // Two full adders. Each passes its carry to the digit before, so no carry goes further.
  logic carry, owed_q, minus_q, plus_q;

  assign term  = zero_i ? '0 : negative_i ? {delayed[0], delayed[1]} : delayed;
  assign carry = majority(a_i[1], term[1], !a_i[0]);

  always_ff @(posedge clk_i) begin
    if (clear_i) begin
      {owed_q, minus_q, plus_q, z_o} <= '0;
    end else if (advance_i) begin
      owed_q  <= a_i[1] ^ a_i[0] ^ term[1];
      minus_q <= term[0];
      plus_q  <= carry ^ owed_q ^ minus_q;
      z_o     <= {plus_q, majority(owed_q, minus_q, !carry)};
    end
  end
endmodule
