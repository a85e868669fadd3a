// On-the-fly conversion of radix-2 signed digits q in {-1, 0, 1}, most significant first, to two's
// complement modulo 2^Bits (Ercegovac and Lang, "On-the-Fly Conversion of Redundant into
// Conventional Representations"). It keeps the integer Q and QM = Q - 1, so no borrow propagates:
//
//    q   next Q    next QM
//    1   {Q, 1}    {Q, 0}
//    0   {Q, 0}    {QM, 1}
//   -1   {QM, 1}   {QM, 0}

module lh_bit_converter #(
  parameter int Bits = 8  // Of Q; at least 2.
) (
  input  logic            clk_i,
  input  logic            clear_i,     // High to set Q = 0. It overrides valid_i.
  input  logic            valid_i,     // High to append the digit q.
  input  logic            zero_i,      // High if q = 0.
  input  logic            negative_i,  // High if q = -1. It is ignored if zero_i is high.
  output logic [Bits-1:0] value_o      // Q, from the cycle after each digit.
);
  logic [Bits-1:0] qm_q;

  // The top bit of QM is shifted out by the next digit.
  logic unused_qm_msb;
  assign unused_qm_msb = qm_q[Bits-1];

  always_ff @(posedge clk_i) begin
    if (clear_i) begin
      value_o <= '0;
      qm_q    <= '1;
    end else if (valid_i) begin
      value_o <= {!zero_i && negative_i ? qm_q[Bits-2:0] : value_o[Bits-2:0], !zero_i};
      qm_q    <= {zero_i || negative_i ? qm_q[Bits-2:0] : value_o[Bits-2:0], zero_i};
    end
  end
endmodule
