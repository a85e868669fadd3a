// Makes a floating radix-2j root the principal one. It watches the operand until it knows that the
// real part is positive, or the sign of the imaginary part; a part has the sign of its first digit that
// is not zero. It then says whether the seed, turned by the result's exponent, points the wrong way.

module lh_root_branch #(
  parameter int Digits = 8
) (
  input  logic        clk_i,
  input  logic        clear_i,
  input  logic        valid_i,
  input  logic [2:0]  digit_i,
  // The low bits of the operand's exponent, and of the root's.
  input  logic [1:0]  operand_turn_i,
  input  logic [1:0]  root_turn_i,
  input  logic [13:0] seed_i,
  output logic        decided_o,
  output logic        negate_o
);
  localparam int Count = $clog2(Digits + 4);

  logic [Count-1:0]  place_q;
  logic [1:0]        turn;
  logic              real_seen_q, rightward_q, below_q, negative, shows;
  logic signed [8:0] seed_re, seed_im, along, across;

  assign turn     = operand_turn_i - place_q[1:0];
  assign negative = digit_i[2] ^ turn[1];
  assign shows    = digit_i[1:0] != '0;
  assign seed_re  = 9'($signed(seed_i[13:7]));
  assign seed_im  = 9'($signed(seed_i[6:0]));
  assign along    = root_turn_i[0] ? -seed_im : seed_re;
  assign across   = rightward_q ? 9'sd0 : root_turn_i[0] ? seed_re : seed_im;

  always_ff @(posedge clk_i) begin
    if (decided_o) negate_o <= root_turn_i[1] ^ ((below_q ? along - across : along + across) < 9'sd0);
    if (valid_i && !decided_o) begin
      place_q   <= place_q + Count'(1);
      decided_o <= place_q == Count'(Digits);
      if (shows && turn[0]) {decided_o, below_q} <= {1'b1, negative};
      if (shows && !turn[0] && !real_seen_q) begin
        real_seen_q <= 1'b1;
        if (!negative) {decided_o, rightward_q} <= '1;
      end
    end
    if (clear_i) begin
      place_q <= Count'(1);
      {decided_o, negate_o, real_seen_q, rightward_q, below_q} <= '0;
    end
  end
endmodule
