// Moves a result's first one to the top of its first word, stores the words that its register
// keeps, and sums up the rest for rounding. A name ending in a number belongs to that stage.

module lh_normaliser (
  input  logic                    clk_i,
  // High for a cycle to start a result.
  input  logic                    start_i,
  // High from the cycle after start_i until done_o.
  input  logic                    enable_i,
  // The address of the first word to store, and the index of the last.
  input  logic [15:0]             base_i,
  input  logic [15:0]             last_word_i,
  input  logic                    valid_i,
  input  logic [31:0]             digit_i,
  // High for a cycle after the last digit.
  input  logic                    end_i,
  output logic                    write_o,
  output logic [15:0]             addr_o,
  output logic [31:0]             word_o,
  // High for a cycle when all is stored. normalised_o then holds.
  output logic                    done_o,
  output lh_seq_pkg::normalised_t normalised_o
);
  function automatic logic [4:0] leading_zeros(input logic [31:0] digit);
    leading_zeros = '0;
    for (int i = 0; i < 32; i++) if (digit[i]) leading_zeros = 5'(31 - i);
  endfunction

  logic        begun_q, valid1_q, primed_q, valid2_q, at_tail_q, past_tail_q;
  logic [2:1]  end_q;
  logic [31:0] digit1_q, before1_q, word2_q;
  logic [15:0] index_q;

  always_ff @(posedge clk_i) begin
    write_o <= 1'b0;
    done_o  <= 1'b0;
    if (enable_i) begin
      // The end pushes one zero digit through, which brings out the last word.
      valid1_q <= (valid_i && (begun_q || digit_i != '0)) || (end_i && begun_q);
      digit1_q <= valid_i ? digit_i : '0;
      end_q    <= {end_q[1], end_i};
      done_o   <= end_q[2];
      if (valid_i && !begun_q) begin
        begun_q <= digit_i != '0;
        if (digit_i == '0) normalised_o.leading_bits[5] <= 1'b1;
        normalised_o.leading_bits[4:0] <= leading_zeros(digit_i);
      end

      valid2_q <= valid1_q && primed_q;
      if (valid1_q) begin
        primed_q  <= 1'b1;
        before1_q <= digit1_q;
        word2_q   <= 32'(({before1_q, digit1_q} << normalised_o.leading_bits[4:0]) >> 32);
      end

      if (valid2_q) begin
        if (past_tail_q) begin
          if (word2_q != '0) normalised_o.beyond <= 1'b1;
        end else if (at_tail_q) begin
          normalised_o.tail[31:0] <= word2_q;
          past_tail_q             <= 1'b1;
        end else begin
          write_o <= 1'b1;
          addr_o  <= base_i + index_q;
          word_o  <= word2_q;
          index_q <= index_q + 16'd1;
          if (word2_q != '0) normalised_o.words <= index_q + 16'd1;
          if (index_q == last_word_i) begin
            normalised_o.tail[63:32] <= word2_q;
            at_tail_q                <= 1'b1;
          end
        end
      end
    end

    if (start_i) begin
      begun_q      <= 1'b0;
      valid1_q     <= 1'b0;
      primed_q     <= 1'b0;
      valid2_q     <= 1'b0;
      end_q        <= '0;
      at_tail_q    <= 1'b0;
      past_tail_q  <= 1'b0;
      index_q      <= '0;
      normalised_o <= '0;
    end
  end
endmodule
