// From a request's bytes to the slots: decodes the fields, then commits them or reports a fault.

module lh_requests #(
  parameter int Units = 1
) (
  input  logic              clk_i,
  input  logic              rst_i,
  input  lh_pkg::received_t message_i,
  output lh_pkg::request_t  request_o,
  // High for each slot that has room for the request, in the cycle after request_o.weigh.
  input  logic [Units-1:0]  fits_i,
  // High for a cycle for the slot that is to keep the request.
  output logic [Units-1:0]  commit_o,
  // The first fault not yet reported. It holds until fault_taken_i.
  output logic [1:0]        fault_o,
  input  logic              fault_taken_i
);
  logic        number_valid, number_cut, byte_valid, complete, in_range, over;
  logic [3:0]  field;
  logic [31:0] number;
  logic [7:0]  unit;

  assign request_o.over = over;

  lh_protobuf_decoder u_decoder (
    .clk_i,
    .valid_i       (message_i.valid),
    .data_i        (message_i.data),
    .clear_i       (over),
    .field_o       (field),
    .number_valid_o(number_valid),
    .number_o      (number),
    .number_cut_o  (number_cut),
    .byte_valid_o  (byte_valid),
    .byte_o        (request_o.data),
    .complete_o    (complete)
  );

  lh_request_fields u_fields (
    .clk_i,
    .clear_i       (over),
    .field_i       (field),
    .number_valid_i(number_valid),
    .number_i      (number),
    .number_cut_i  (number_cut),
    .byte_valid_i  (byte_valid),
    .unit_o        (unit),
    .operation_o   (request_o.job.operation),
    .x_length_o    (request_o.job.x_length),
    .y_length_o    (request_o.job.y_length),
    .precision_o   (request_o.job.precision),
    .stall_seed_o  (request_o.stall_seed),
    .x_filler_o    (request_o.x_filler),
    .y_filler_o    (request_o.y_filler),
    .cancel_o      (request_o.cancel),
    .job_o         (request_o.cancel_index),
    .x_byte_valid_o(request_o.x_byte_valid),
    .y_byte_valid_o(request_o.y_byte_valid),
    .in_range_o    (in_range)
  );

  lh_dispatcher #(.Units(Units)) u_dispatcher (
    .clk_i, .rst_i, .fits_i, .commit_o, .fault_o, .fault_taken_i,
    .message_end_i     (message_i.ended),
    .message_accepted_i(message_i.good),
    .well_formed_i     (complete && in_range),
    .unit_i            (unit),
    .weigh_o           (request_o.weigh),
    .request_over_o    (over)
  );
endmodule
