// Merges two digits of the tail into one from -2 to 2, so that the rotators take half as many steps.
// A pair's value is from -3 to 3. It passes 4 to the pair before it if it is large, and the sign of
// the next pair settles the doubtful cases. So digit_o belongs to the pair two before this one.

module lh_tail_recoder (
  input  logic              clk_i,
  input  logic              clear_i,
  input  logic              opens_i,
  input  logic              closes_i,
  input  logic signed [1:0] digit_i,
  output logic signed [2:0] digit_o
);
  logic signed [1:0] first_q, transfer;
  logic signed [2:0] pair, earlier_q, kept_q;

  assign pair     = $signed({first_q, 1'b0}) + 3'(digit_i);
  assign transfer = earlier_q == 3'sd3 || (earlier_q == 3'sd2 && !pair[2]) ? 2'sd1
                  : earlier_q == -3'sd3 || (earlier_q == -3'sd2 && pair[2]) ? -2'sd1 : 2'sd0;
  assign digit_o  = kept_q + 3'(transfer);

  always_ff @(posedge clk_i) begin
    if (opens_i) first_q <= digit_i;
    if (closes_i) begin
      kept_q    <= earlier_q - {transfer[0], 2'b0};
      earlier_q <= pair;
    end
    if (clear_i) {first_q, earlier_q} <= '0;
  end
endmodule
