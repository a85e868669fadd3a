// Splits the link's bytes into frames (SLIP), checks each one's CRC-32 and strips it.
// It takes a byte every cycle, so the link sees no backpressure.

module lh_frame_rx (
  input  logic              clk_i,
  input  logic              rst_i,
  input  logic              valid_i,
  input  logic [7:0]        data_i,
  // A frame is good if its CRC and its escapes are right.
  output lh_pkg::received_t frame_o
);
  // What the CRC register holds after a frame that ends in its own CRC.
  localparam logic [31:0] Residue = 32'hdebb20e3;

  logic        escaped_q, valid_q, end_q, bad_escape_q, broken_q;
  logic [7:0]  data_q;
  logic [31:0] crc_q, recent_q;
  logic [3:0]  recent_valid_q;

  always_ff @(posedge clk_i) begin
    valid_q      <= valid_i && data_i != lh_pkg::SlipEnd && data_i != lh_pkg::SlipEscape;
    end_q        <= valid_i && data_i == lh_pkg::SlipEnd;
    bad_escape_q <= valid_i && escaped_q
                 && data_i != lh_pkg::SlipEscapedEnd && data_i != lh_pkg::SlipEscapedEscape;
    if (valid_i) begin
      escaped_q <= data_i == lh_pkg::SlipEscape;
      data_q    <= !escaped_q ? data_i
                 : data_i == lh_pkg::SlipEscapedEnd ? lh_pkg::SlipEnd : lh_pkg::SlipEscape;
    end

    // The last four bytes are always held back, since they may be the CRC.
    frame_o.valid <= valid_q && recent_valid_q[3];
    frame_o.ended <= end_q && recent_valid_q[0];
    if (valid_q) begin
      crc_q                    <= lh_pkg::crc32_step(crc_q, data_q);
      {frame_o.data, recent_q} <= {recent_q, data_q};
      recent_valid_q           <= {recent_valid_q[2:0], 1'b1};
    end
    if (bad_escape_q) broken_q <= 1'b1;
    if (end_q) frame_o.good <= crc_q == Residue && !broken_q && !bad_escape_q;
    if (end_q || rst_i) begin
      crc_q          <= '1;
      recent_valid_q <= '0;
      broken_q       <= 1'b0;
    end
    if (rst_i) escaped_q <= 1'b0;
  end
endmodule
