// Consistent overhead byte stuffing, on AXI-Stream. A block is a code byte, one more than its
// length, and then up to 254 bytes that are not zero. A shorter block stands for a zero after it.

module cobs_encoder #(
  // 1: a full block at the end of a packet is followed by an empty one.
  // 2: a zero just after a full block is lost.
  parameter int Fault = 0
) (
  input  logic       aclk,
  input  logic       aresetn,
  input  logic [7:0] s_axis_tdata,
  input  logic       s_axis_tvalid,
  output logic       s_axis_tready,
  input  logic       s_axis_tlast,
  output logic [7:0] m_axis_tdata,
  output logic       m_axis_tvalid,
  input  logic       m_axis_tready,
  output logic       m_axis_tlast
);
  localparam logic [7:0] FullBlock = 8'd254;

  logic [7:0] block[256];
  logic [7:0] length_q, sent_q;
  logic       sending_q, ends_packet_q, owes_empty_q, was_full_q, is_zero, fills, ends_block;

  assign is_zero       = s_axis_tdata == '0;
  assign fills         = !is_zero && length_q == FullBlock - 8'd1;
  assign ends_block    = sent_q == length_q;
  assign s_axis_tready = !sending_q;
  assign m_axis_tvalid = sending_q;
  assign m_axis_tdata  = sent_q == '0 ? length_q + 8'd1 : block[sent_q];
  assign m_axis_tlast  = ends_block && ends_packet_q && !owes_empty_q;

  always_ff @(posedge aclk) begin
    if (s_axis_tvalid && s_axis_tready) begin
      block[length_q+8'd1] <= s_axis_tdata;
      length_q      <= length_q + 8'(!is_zero);
      sending_q     <= (is_zero && !(Fault == 2 && was_full_q)) || fills || s_axis_tlast;
      ends_packet_q <= s_axis_tlast;
      owes_empty_q  <= s_axis_tlast && (is_zero || (Fault == 1 && fills));
      was_full_q    <= fills && !s_axis_tlast;
    end
    if (m_axis_tvalid && m_axis_tready) begin
      sent_q <= sent_q + 8'd1;
      if (ends_block) begin
        sent_q       <= '0;
        length_q     <= '0;
        sending_q    <= owes_empty_q;
        owes_empty_q <= 1'b0;
      end
    end
    if (!aresetn) {length_q, sent_q, sending_q, was_full_q} <= '0;
  end
endmodule
