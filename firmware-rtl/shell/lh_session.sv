// Reads each frame's header and keeps the session. A message passes only if it is the next in
// order, so each is acted on exactly once. The device has no timers: the host drives recovery.

module lh_session (
  input  logic              clk_i,
  input  logic              rst_i,
  input  lh_pkg::received_t frame_i,
  // High while there is no session, and for a cycle when a new one replaces the old.
  output logic              restart_o,
  // High for a cycle when a new session opens.
  output logic              abandon_o,
  // A frame's payload. It is good if the frame is, and holds the next request in order.
  output lh_pkg::received_t request_o,
  // The number of the next request, and the host's place in the replies.
  output logic [15:0]       expected_o,
  output logic [15:0]       acknowledged_o,
  // High, until answer_taken_i, when answer_o is to be sent ahead of any reply.
  output logic              answer_valid_o,
  input  logic              answer_taken_i,
  output lh_pkg::answer_t   answer_o
);
  logic [3:0]  version_q, kind_q;
  logic [15:0] sequence_q, ack_q;
  logic [31:0] nonce_q;
  // One bit for each header byte received, and one for any payload.
  logic [5:0]  seen_q;
  logic        open_q, in_order_q;

  always_ff @(posedge clk_i) begin
    if (frame_i.valid) begin
      seen_q <= {seen_q[4:0], 1'b1};
      if (!seen_q[4]) begin
        {version_q, kind_q, sequence_q, ack_q} <= {sequence_q, ack_q, frame_i.data};
        in_order_q <= open_q && {sequence_q[7:0], ack_q[15:8]} == expected_o;
      end
    end
    if (frame_i.ended || rst_i) seen_q <= '0;
  end

  logic readable, understood, opens, syncs, requests, unwelcome, missed;
  assign readable   = frame_i.ended && frame_i.good && seen_q[4];
  assign understood = readable && version_q == lh_pkg::Version;
  assign opens      = understood && kind_q == lh_pkg::FrameOpen;
  assign syncs      = understood && open_q && kind_q == lh_pkg::FrameSync;
  assign requests   = understood && kind_q == lh_pkg::FrameRequest && in_order_q;
  assign unwelcome  = readable && !opens && (!understood || !open_q);
  assign missed     = open_q && frame_i.ended
                   && (!readable || (understood && kind_q == lh_pkg::FrameRequest && !in_order_q));

  // Set at power-up, so that the units' resets have no gap before rst_i reaches them.
  initial restart_o = 1'b1;

  always @(posedge clk_i) begin
    if (frame_i.valid) request_o.data <= frame_i.data;
    request_o.valid <= frame_i.valid && seen_q[4] && in_order_q;
    request_o.ended <= frame_i.ended;
    request_o.good  <= requests && seen_q[5];
    if (requests && seen_q[5]) expected_o <= expected_o + 16'd1;
    if (requests || syncs) acknowledged_o <= ack_q;

    restart_o <= !open_q;
    abandon_o <= 1'b0;
    // The same nonce again is a retry, and must not undo the session that it opened.
    if (opens && (!open_q || {sequence_q, ack_q} != nonce_q)) begin
      open_q         <= 1'b1;
      restart_o      <= 1'b1;
      abandon_o      <= 1'b1;
      nonce_q        <= {sequence_q, ack_q};
      expected_o     <= '0;
      acknowledged_o <= '0;
    end

    if (answer_taken_i) answer_valid_o <= 1'b0;
    if (opens || syncs || unwelcome || (missed && !answer_valid_o)) begin
      answer_valid_o  <= 1'b1;
      answer_o.kind   <= opens ? lh_pkg::FrameOpened : syncs ? lh_pkg::FrameSynced
                       : unwelcome ? lh_pkg::FrameClosed : lh_pkg::FrameMissed;
      answer_o.fields <= opens ? {sequence_q, ack_q} : syncs ? {sequence_q, expected_o} : '0;
    end

    if (rst_i) begin
      open_q         <= 1'b0;
      restart_o      <= 1'b1;
      answer_valid_o <= 1'b0;
    end
  end
endmodule
