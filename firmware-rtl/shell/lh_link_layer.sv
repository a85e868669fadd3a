// Turns an unreliable stream of bytes into messages that arrive once and in order, both ways.

module lh_link_layer #(
  parameter int ReplayBytes = 2048
) (
  input  logic       clk_i,
  input  logic       rst_i,
  input  logic       rx_valid_i,
  input  logic [7:0] rx_data_i,
  output logic       tx_valid_o,
  input  logic       tx_ready_i,
  output logic [7:0] tx_data_o,
  // Resets all that belongs to a session.
  output logic       restart_o,
  output logic       line_idle_o,
  // A request's bytes come before the verdict on it.
  output logic       request_valid_o,
  output logic [7:0] request_data_o,
  output logic       request_end_o,
  output logic       request_accepted_o,
  input  logic       reply_valid_i,
  output logic       reply_ready_o,
  input  logic [7:0] reply_data_i,
  input  logic       reply_end_i
);
  logic        in_valid, in_end, in_sound, out_valid, out_ready, out_last;
  logic        abandon, answer_valid, answer_taken;
  logic [7:0]  in_data, out_data;
  logic [15:0] expected, acknowledged;
  logic [3:0]  answer_kind;
  logic [31:0] answer_fields;

  lh_frame_rx u_frame_rx (
    .clk_i, .rst_i,
    .valid_i(rx_valid_i),
    .data_i (rx_data_i),
    .valid_o(in_valid),
    .data_o (in_data),
    .end_o  (in_end),
    .sound_o(in_sound)
  );

  lh_session u_session (
    .clk_i, .rst_i, .restart_o,
    .valid_i           (in_valid),
    .data_i            (in_data),
    .end_i             (in_end),
    .sound_i           (in_sound),
    .abandon_o         (abandon),
    .message_valid_o   (request_valid_o),
    .message_data_o    (request_data_o),
    .message_end_o     (request_end_o),
    .message_accepted_o(request_accepted_o),
    .expected_o        (expected),
    .acknowledged_o    (acknowledged),
    .answer_valid_o    (answer_valid),
    .answer_taken_i    (answer_taken),
    .answer_kind_o     (answer_kind),
    .answer_fields_o   (answer_fields)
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
    .answer_kind_i  (answer_kind),
    .answer_fields_i(answer_fields),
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
