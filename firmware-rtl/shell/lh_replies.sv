// From the slots to a reply's bytes: chooses a subject and encodes its fields.

module lh_replies #(
  parameter  int Units = 1,
  localparam int UnitBits = Units > 1 ? $clog2(Units) : 1
) (
  input  logic                clk_i,
  input  logic                rst_i,
  // A fault to report. It holds until fault_taken_o.
  input  logic [1:0]          fault_i,
  output logic                fault_taken_o,
  // High for each slot that has something to report.
  input  logic [Units-1:0]    due_i,
  // High for a cycle for the slot that the next reply is about.
  output logic [Units-1:0]    claim_o,
  // High for that slot when its next result byte can be taken.
  output logic [Units-1:0]    byte_ready_o,
  // High for a cycle for that slot when the reply is written.
  output logic [Units-1:0]    reply_over_o,
  // The number of a slot, and that slot's report and cost.
  output logic [UnitBits-1:0] unit_o,
  input  lh_pkg::report_t     report_i,
  input  lh_pkg::cost_t       cost_i,
  output logic                valid_o,
  input  logic                ready_i,
  output logic [7:0]          data_o,
  // High for a cycle of its own, after a reply's last byte.
  output logic                end_o
);
  logic             start, about_device, about_any_unit, has_outcome, past_end;
  logic             bytes_ready, info_valid;
  logic [Units-1:0] about_unit;
  logic [1:0]       fault;
  logic [3:0]       row;
  logic [7:0]       tag, info_byte;
  logic [15:0]      info_size;
  logic [31:0]      number;

  assign about_any_unit = about_unit != '0;
  assign has_outcome    = about_any_unit && report_i.outcome != lh_pkg::OutcomePending;
  assign byte_ready_o   = bytes_ready ? about_unit : '0;
  assign reply_over_o   = end_o ? about_unit : '0;

  lh_reporter #(.Units(Units)) u_reporter (
    .clk_i, .rst_i, .fault_i, .fault_taken_o, .due_i, .claim_o, .unit_o,
    .start_o       (start),
    .end_i         (end_o),
    .about_device_o(about_device),
    .fault_o       (fault),
    .about_unit_o  (about_unit)
  );

  lh_device_info u_info (
    .clk_i, .rst_i,
    .size_o (info_size),
    .valid_o(info_valid),
    .ready_i(bytes_ready && about_device),
    .data_o (info_byte)
  );

  lh_reply_fields u_fields (
    .row_i             (row),
    .unit_i            (about_any_unit ? 32'(unit_o) : '0),
    .x_taken_i         (about_any_unit ? 32'(report_i.x_taken) : '0),
    .y_taken_i         (about_any_unit ? 32'(report_i.y_taken) : '0),
    .outcome_i         (has_outcome ? 32'(report_i.outcome) : '0),
    .cycles_i          (has_outcome ? cost_i.cycles : '0),
    .waited_i          (has_outcome ? cost_i.waited : '0),
    .fault_i           (32'(fault)),
    .digits_size_i     (about_any_unit ? 32'(report_i.byte_count) : '0),
    .device_info_size_i(about_device ? 32'(info_size) : '0),
    .tag_o             (tag),
    .number_o          (number),
    .past_end_o        (past_end)
  );

  lh_protobuf_encoder u_encoder (
    .clk_i, .rst_i, .valid_o, .ready_i, .data_o, .end_o,
    .start_i      (start),
    .row_o        (row),
    .tag_i        (tag),
    .number_i     (number),
    .past_end_i   (past_end),
    .bytes_valid_i(about_device ? info_valid : report_i.byte_valid),
    .bytes_ready_o(bytes_ready),
    .bytes_data_i (about_device ? info_byte : report_i.data)
  );
endmodule
