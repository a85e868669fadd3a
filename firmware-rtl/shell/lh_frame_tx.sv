// Appends a CRC-32 to each frame and sends it between SLIP delimiters.

module lh_frame_tx (
  input  logic       clk_i,
  input  logic       rst_i,
  // High for a cycle to give up the frame in progress, which the host drops for want of a CRC.
  input  logic       abandon_i,
  input  logic       valid_i,
  output logic       ready_o,
  input  logic [7:0] data_i,
  input  logic       last_i,
  output logic       valid_o,
  input  logic       ready_i,
  output logic [7:0] data_o
);
  typedef enum logic [1:0] {Opening, Body, Check, Closing} state_e;

  state_e      state_q;
  logic [31:0] crc_q;
  logic [1:0]  check_byte_q;
  logic        escaping_q, escaped_end_q, output_free, needs_escape;
  logic [7:0]  content;

  assign output_free  = !valid_o || ready_i;
  assign ready_o      = state_q == Body && output_free && !escaping_q;
  assign content      = state_q == Body ? data_i : ~crc_q[7:0];
  assign needs_escape = content == lh_pkg::SlipEnd || content == lh_pkg::SlipEscape;

  always_ff @(posedge clk_i) begin
    if (output_free) begin
      valid_o <= 1'b1;
      if (escaping_q) begin
        data_o     <= escaped_end_q ? lh_pkg::SlipEscapedEnd : lh_pkg::SlipEscapedEscape;
        escaping_q <= 1'b0;
      end else if (!valid_i && (state_q == Opening || state_q == Body)) begin
        valid_o <= 1'b0;
      end else if (state_q == Opening || state_q == Closing) begin
        data_o       <= lh_pkg::SlipEnd;
        crc_q        <= '1;
        check_byte_q <= '0;
        state_q      <= state_q == Opening ? Body : Opening;
      end else begin
        data_o        <= needs_escape ? lh_pkg::SlipEscape : content;
        escaping_q    <= needs_escape;
        escaped_end_q <= content == lh_pkg::SlipEnd;
        if (state_q == Body) begin
          crc_q <= lh_pkg::crc32_step(crc_q, data_i);
          if (last_i) state_q <= Check;
        end else begin
          crc_q        <= crc_q >> 8;
          check_byte_q <= check_byte_q + 2'd1;
          if (check_byte_q == 2'd3) state_q <= Closing;
        end
      end
    end
    if (rst_i || abandon_i) state_q <= Opening;
    if (rst_i) begin
      valid_o    <= 1'b0;
      escaping_q <= 1'b0;
    end
  end
endmodule
