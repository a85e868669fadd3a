// Converts signed digits to a sign and ordinary digits as they come, most significant first.
// The last digit that is not zero is held back with a count of the zeros after it, since a
// negative digit would borrow through them. Leading zeros are counted, and trailing ones dropped.

module lh_on_the_fly (
  input  logic        clk_i,
  // High for a cycle to start a result.
  input  logic        start_i,
  // High from the cycle after start_i until the result is stored.
  input  logic        enable_i,
  // High if the last digit is a remainder's sign, which may borrow but is not passed on.
  input  logic        last_only_borrows_i,
  input  logic        push_i,
  input  logic [32:0] digit_i,
  input  logic        last_i,
  // High while there is room for more digits, with a margin for those on their way.
  output logic        room_o,
  // High if the first digit that is not zero is negative.
  output logic        negative_o,
  output logic [17:0] leading_zeros_o,
  output logic        valid_o,
  output logic [31:0] digit_o,
  // High for a cycle after the last digit.
  output logic        end_o
);
  localparam int Depth = 16;

  logic [4:0]  level;
  logic [32:0] queued, signed_q;
  logic        queued_valid, queued_last, signed_valid_q, signed_last_q, signed_zero_q, has_sign_q;
  logic        holding_q, running_q, run_of_ones_q, ending_q, advances;
  logic [31:0] held_q;
  logic [17:0] zeros_q;

  assign advances = enable_i && !running_q;

  lh_fifo #(.Width(34), .Depth(Depth)) u_digits (
    .clk_i, .push_i,
    .rst_i  (start_i),
    .data_i ({last_i, digit_i}),
    .level_o(level),
    .valid_o(queued_valid),
    .ready_i(advances),
    .data_o ({queued_last, queued})
  );

  always_ff @(posedge clk_i) begin
    valid_o <= 1'b0;
    end_o   <= 1'b0;
    if (enable_i) room_o <= level < 5'(Depth / 2);

    if (advances) begin
      // The first digit that is not zero gives the sign; from there on the magnitude is converted.
      signed_valid_q <= queued_valid;
      signed_last_q  <= queued_last;
      signed_zero_q  <= queued == '0;
      signed_q       <= (has_sign_q ? negative_o : queued[32]) ? -queued : queued;
      if (queued_valid && !has_sign_q && queued != '0) begin
        has_sign_q <= 1'b1;
        negative_o <= queued[32];
      end

      if (signed_valid_q) begin
        ending_q <= signed_last_q;
        if (signed_zero_q) begin
          if (holding_q) zeros_q <= zeros_q + 18'd1;
          else leading_zeros_o <= leading_zeros_o + 18'd1;
        end else begin
          valid_o       <= holding_q;
          digit_o       <= held_q - 32'(signed_q[32]);
          running_q     <= zeros_q != '0;
          run_of_ones_q <= signed_q[32];
          held_q        <= signed_q[31:0];
          holding_q     <= !(signed_last_q && last_only_borrows_i);
        end
      end else if (ending_q) begin
        valid_o   <= holding_q;
        digit_o   <= held_q;
        holding_q <= 1'b0;
        ending_q  <= holding_q;
        end_o     <= !holding_q;
      end
    end else if (enable_i) begin
      valid_o   <= 1'b1;
      digit_o   <= {32{run_of_ones_q}};
      zeros_q   <= zeros_q - 18'd1;
      running_q <= zeros_q != 18'd1;
    end

    if (start_i) begin
      room_o          <= 1'b1;
      signed_valid_q  <= 1'b0;
      has_sign_q      <= 1'b0;
      negative_o      <= 1'b0;
      holding_q       <= 1'b0;
      running_q       <= 1'b0;
      ending_q        <= 1'b0;
      zeros_q         <= '0;
      leading_zeros_o <= '0;
    end
  end
endmodule
