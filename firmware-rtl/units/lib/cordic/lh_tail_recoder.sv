// Recodes the tail's radix-2 digits sigma in {-1, 0, 1} to radix-4 digits q in {-2, ..., 2}, so
// that the rotators take half as many steps. In the tail atan(2^-i) = 2^-i to the last place, so
// digits may merge. For the k-th pair of digits, most significant first:
//
//   d[k] = 2 * (first sigma) + (second sigma), in {-3, ..., 3}
//   t[k] =  1 if d[k] =  3, or d[k] =  2 and d[k+1] >= 0
//          -1 if d[k] = -3, or d[k] = -2 and d[k+1] < 0
//           0 otherwise
//   q[k] = d[k] - 4 * t[k] + t[k+1]
//
// q[k] depends on d[k+2], so the on-line delay is two pairs.

module lh_tail_recoder (
  input  logic              clk_i,
  input  logic              clear_i,   // High to start a new tail.
  input  logic              first_i,   // High while sigma_i is the first digit of a pair.
  input  logic              second_i,  // High while sigma_i is the second digit of a pair.
  input  logic signed [1:0] sigma_i,   // A radix-2 digit.
  output logic signed [2:0] digit_o    // q[k], while second_i is high for pair k + 2.
);
  logic signed [1:0] first_q;     // The first digit of pair k + 2.
  logic signed [2:0] pair;        // d[k+2]
  logic signed [2:0] previous_q;  // d[k+1]
  logic signed [1:0] transfer;    // t[k+1]
  logic signed [2:0] interim_q;   // d[k] - 4 * t[k]

  assign pair     = $signed({first_q, 1'b0}) + 3'(sigma_i);
  assign transfer = previous_q == 3'sd3 || (previous_q == 3'sd2 && !pair[2]) ? 2'sd1
                  : previous_q == -3'sd3 || (previous_q == -3'sd2 && pair[2]) ? -2'sd1 : 2'sd0;
  assign digit_o  = interim_q + 3'(transfer);

  always_ff @(posedge clk_i) begin
    if (first_i) first_q <= sigma_i;
    if (second_i) begin
      // Modulo 8, 4 * t depends only on the low bit of t.
      interim_q  <= previous_q - {transfer[0], 2'b0};
      previous_q <= pair;
    end
    if (clear_i) {first_q, previous_q} <= '0;
  end
endmodule
