// Makes a floating radix-2j root the principal one. It watches the operand until it knows that the
// real part is positive, or knows the sign of the imaginary part; a part has the sign of its first
// digit that is not zero. The principal root is then near the direction 1, 1 + j or 1 - j. The root
// must be negated if the core's seed, rotated by the root's exponent, points away from that.

module lh_root_branch #(
  parameter int Digits = 8,
  // The width of each part of the seed.
  parameter int SeedBits = 7
) (
  input  logic                  clk_i,
  // High for a cycle before each operand.
  input  logic                  clear_i,
  // High when digit_i holds the operand's next digit: a sign, and then a magnitude up to 3.
  input  logic                  valid_i,
  input  logic [2:0]            digit_i,
  // The exponents of the operand and of the root, mod 4. Each unit is a quarter turn.
  input  logic [1:0]            operand_phase_i,
  input  logic [1:0]            root_phase_i,
  // The core's seed, {re, im}.
  input  logic [2*SeedBits-1:0] seed_i,
  // High once the operand's digits have decided the branch.
  output logic                  decided_o,
  // High if the root must be negated. It follows seed_i by a cycle, once decided_o is high.
  output logic                  negate_o
);
  // The position counts to Digits + 1, and needs at least the two bits that give its phase.
  localparam int CountBits = $clog2(Digits + 4);
  // One more bit holds a negated part, and another the sum of two.
  localparam int SumBits = SeedBits + 2;

  logic [CountBits-1:0]      position_q;
  // The direction of this digit's weight, in quarter turns. It is odd for an imaginary digit.
  logic [1:0]                phase;
  // The operand's real part is known not to be zero; it is positive; its imaginary one is negative.
  logic                      real_seen_q, rightward_q, below_q;
  logic                      negative, nonzero;
  // along and across are the parts of the seed after the root's odd quarter turn, if it has one.
  logic signed [SumBits-1:0] seed_re, seed_im, along, across;

  assign phase    = operand_phase_i - position_q[1:0];
  assign negative = digit_i[2] ^ phase[1];
  assign nonzero  = digit_i[1:0] != '0;
  assign seed_re  = SumBits'($signed(seed_i[SeedBits+:SeedBits]));
  assign seed_im  = SumBits'($signed(seed_i[0+:SeedBits]));
  assign along    = root_phase_i[0] ? -seed_im : seed_re;
  assign across   = rightward_q ? SumBits'(0) : root_phase_i[0] ? seed_re : seed_im;

  always_ff @(posedge clk_i) begin
    if (decided_o) begin
      negate_o <= root_phase_i[1] ^ ((below_q ? along - across : along + across) < SumBits'(0));
    end
    if (valid_i && !decided_o) begin
      position_q <= position_q + CountBits'(1);
      decided_o  <= position_q == CountBits'(Digits);
      if (nonzero && phase[0]) {decided_o, below_q} <= {1'b1, negative};
      if (nonzero && !phase[0] && !real_seen_q) begin
        real_seen_q <= 1'b1;
        if (!negative) {decided_o, rightward_q} <= '1;
      end
    end
    if (clear_i) begin
      position_q <= CountBits'(1);
      {decided_o, negate_o, real_seen_q, rightward_q, below_q} <= '0;
    end
  end
endmodule
