// Turns an unreliable stream of bytes into messages that arrive once and in order, both ways.

module lh_link_layer #(
  parameter int ReplayBytes = 2048
) (
  input  logic              clk_i,
  input  logic              rst_i,
  input  logic              rx_valid_i,
  input  logic [7:0]        rx_data_i,
  output logic              tx_valid_o,
  input  logic              tx_ready_i,
  output logic [7:0]        tx_data_o,
  // High to reset all that belongs to a session.
  output logic              restart_o,
  // High when every complete reply has been sent.
  output logic              line_idle_o,
  output lh_pkg::received_t request_o,
  input  logic              reply_valid_i,
  output logic              reply_ready_o,
  input  logic [7:0]        reply_data_i,
  // High for a cycle of its own, after a reply's last byte.
  input  logic              reply_end_i
);
  logic              out_valid, out_ready, out_last, abandon, answer_valid, answer_taken;
  logic [7:0]        out_data;
  logic [15:0]       expected, acknowledged;
  lh_pkg::received_t frame;
  lh_pkg::answer_t   answer;

  lh_frame_rx u_frame_rx (
    .clk_i, .rst_i,
    .valid_i(rx_valid_i),
    .data_i (rx_data_i),
    .frame_o(frame)
  );

  lh_session u_session (
    .clk_i, .rst_i, .restart_o, .request_o,
    .frame_i       (frame),
    .abandon_o     (abandon),
    .expected_o    (expected),
    .acknowledged_o(acknowledged),
    .answer_valid_o(answer_valid),
    .answer_taken_i(answer_taken),
    .answer_o      (answer)
  );

  lh_replay #(.Depth(ReplayBytes)) u_replay (
    .clk_i, .rst_i, .line_idle_o,
    .restart_i      (restart_o),
    .abandon_i      (abandon),
    .message_valid_i(reply_valid_i),
    .message_ready_o(reply_ready_o),
    .message_data_i (reply_data_i),
    .message_end_i  (reply_end_i),
    .expected_i     (expected),
    .acknowledged_i (acknowledged),
    .answer_valid_i (answer_valid),
    .answer_taken_o (answer_taken),
    .answer_i       (answer),
    .valid_o        (out_valid),
    .ready_i        (out_ready),
    .data_o         (out_data),
    .last_o         (out_last)
  );

  lh_frame_tx u_frame_tx (
    .clk_i, .rst_i,
    .abandon_i(abandon),
    .valid_i  (out_valid),
    .ready_o  (out_ready),
    .data_i   (out_data),
    .last_i   (out_last),
    .valid_o  (tx_valid_o),
    .ready_i  (tx_ready_i),
    .data_o   (tx_data_o)
  );
endmodule
