// From a request's bytes to the slots: decodes the fields, then commits them or reports a fault.

module lh_requests #(
  parameter  int Units = 1,
  localparam int Length = lh_pkg::LengthBits
) (
  input  logic                                clk_i,
  input  logic                                rst_i,
  input  logic                                valid_i,
  input  logic [7:0]                          data_i,
  input  logic                                end_i,
  input  logic                                accepted_i,
  output logic                                x_byte_valid_o,
  output logic                                y_byte_valid_o,
  output logic [7:0]                          byte_o,
  output logic [7:0]                          operation_o,
  output logic [Length-1:0]                   x_length_o,
  output logic [Length-1:0]                   y_length_o,
  output logic [Length-1:0]                   precision_o,
  output logic [7:0]                          stall_seed_o,
  output logic [15:0]                         x_filler_o,
  output logic [15:0]                         y_filler_o,
  output logic                                cancel_o,
  output logic [$clog2(lh_pkg::JobDepth)-1:0] job_o,
  output logic                                weigh_o,
  input  logic [Units-1:0]                    fits_i,
  output logic [Units-1:0]                    commit_o,
  output logic                                request_over_o,
  output logic [1:0]                          fault_o,
  input  logic                                fault_taken_i
);
  logic        number_valid, number_cut, byte_valid, complete, in_range;
  logic [3:0]  field;
  logic [31:0] number;
  logic [7:0]  unit;

  lh_protobuf_decoder u_decoder (
    .clk_i, .valid_i, .data_i, .byte_o,
    .clear_i       (request_over_o),
    .field_o       (field),
    .number_valid_o(number_valid),
    .number_o      (number),
    .number_cut_o  (number_cut),
    .byte_valid_o  (byte_valid),
    .complete_o    (complete)
  );

  lh_request_fields u_fields (
    .clk_i, .x_byte_valid_o, .y_byte_valid_o, .operation_o, .x_length_o, .y_length_o,
    .precision_o, .stall_seed_o, .x_filler_o, .y_filler_o, .cancel_o, .job_o,
    .clear_i       (request_over_o),
    .field_i       (field),
    .number_valid_i(number_valid),
    .number_i      (number),
    .number_cut_i  (number_cut),
    .byte_valid_i  (byte_valid),
    .unit_o        (unit),
    .in_range_o    (in_range)
  );

  lh_dispatcher #(.Units(Units)) u_dispatcher (
    .clk_i, .rst_i, .weigh_o, .fits_i, .commit_o, .request_over_o, .fault_o, .fault_taken_i,
    .message_end_i     (end_i),
    .message_accepted_i(accepted_i),
    .well_formed_i     (complete && in_range),
    .unit_i            (unit)
  );
endmodule
