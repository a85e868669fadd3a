// All that the shell keeps for one unit: its jobs, its operand RAM, its result RAM, its counters.

module lh_slot #(
  parameter  int OperandBits = 8,
  parameter  int ResultBits = 8,
  parameter  int OperandDepth = 4,
  parameter  int ResultDepth = 4,
  parameter  int ChunkDigits = 2,
  localparam int Length = lh_pkg::LengthBits
) (
  input  logic                                clk_i,
  input  logic                                rst_i,
  output logic                                active_o,
  // The request being received. Every slot listens; only the one addressed commits.
  input  logic                                x_byte_valid_i,
  input  logic                                y_byte_valid_i,
  input  logic [7:0]                          request_byte_i,
  input  logic [7:0]                          operation_i,
  input  logic [Length-1:0]                   x_length_i,
  input  logic [Length-1:0]                   y_length_i,
  input  logic [Length-1:0]                   precision_i,
  input  logic [7:0]                          stall_seed_i,
  input  logic [15:0]                         x_filler_i,
  input  logic [15:0]                         y_filler_i,
  input  logic                                cancel_i,
  input  logic [$clog2(lh_pkg::JobDepth)-1:0] cancel_index_i,
  input  logic                                weigh_i,
  output logic                                fits_o,
  input  logic                                commit_i,
  input  logic                                request_over_i,
  // The reply, settled two cycles after claim_i.
  input  logic                                line_idle_i,
  output logic                                due_o,
  input  logic                                claim_i,
  output logic [15:0]                         x_taken_o,
  output logic [15:0]                         y_taken_o,
  output logic [1:0]                          outcome_o,
  output logic [31:0]                         cycles_o,
  output logic [31:0]                         waited_o,
  output logic [15:0]                         byte_count_o,
  output logic                                byte_valid_o,
  input  logic                                byte_ready_i,
  output logic [7:0]                          byte_o,
  input  logic                                reply_over_i,
  // The stream contract, seen from the shell.
  output logic                                unit_rst_o,
  output logic                                unit_job_valid_o,
  input  logic                                unit_job_ready_i,
  output logic [7:0]                          unit_job_operation_o,
  output logic [Length-1:0]                   unit_job_x_length_o,
  output logic [Length-1:0]                   unit_job_y_length_o,
  output logic [Length-1:0]                   unit_job_precision_o,
  output logic                                unit_x_valid_o,
  input  logic                                unit_x_ready_i,
  output logic [OperandBits-1:0]              unit_x_digit_o,
  output logic                                unit_y_valid_o,
  input  logic                                unit_y_ready_i,
  output logic [OperandBits-1:0]              unit_y_digit_o,
  input  logic                                unit_z_valid_i,
  output logic                                unit_z_ready_o,
  input  logic [ResultBits-1:0]               unit_z_digit_i,
  input  logic                                unit_z_last_i,
  input  logic                                unit_z_refused_i,
  input  logic                                unit_stalled_i
);
  logic       x_open, y_open, z_open, x_valid, y_valid, z_room, z_welcome;
  logic       job_room, x_fits, y_fits, x_owed, y_owed, running, discarding, lingering;
  logic       starts, z_moves, takes_operand, is_final, final_claimed_q;
  logic [1:0] outcome;
  logic [7:0] job_stall_seed;
  logic [$clog2(ResultDepth):0] chunk;

  localparam int JobBits = 8 + 3 * Length;

  logic [7:0]             job_operation;
  logic [Length-1:0]      job_x_length, job_y_length, job_precision;
  logic [OperandBits-1:0] x_digit, y_digit;
  logic [31:0]            random;
  logic [JobBits-1:0]     noise;

  lh_throttle u_throttle (
    .clk_i, .rst_i,
    .start_i  (starts),
    .seed_i   (job_stall_seed),
    .offered_i({unit_x_valid_o && !unit_x_ready_i, unit_y_valid_o && !unit_y_ready_i, 1'b0}),
    .open_o   ({x_open, y_open, z_open}),
    .random_o (random)
  );

  // A payload is noise while its valid is low, which shows up a unit that reads it early or late.
  // The lowest bit of each field is always flipped, so the noise never equals the true value.
  assign noise = {random[JobBits-65:0], random, random} | {8'd1, {3{Length'(1)}}};

  assign unit_x_digit_o = unit_x_valid_o ? x_digit : x_digit ^ noise[0+:OperandBits];
  assign unit_y_digit_o = unit_y_valid_o ? y_digit : y_digit ^ noise[Length+:OperandBits];
  assign {unit_job_operation_o, unit_job_x_length_o, unit_job_y_length_o, unit_job_precision_o} =
      {job_operation, job_x_length, job_y_length, job_precision} ^ (unit_job_valid_o ? '0 : noise);

  assign z_welcome        = running && z_room && !(unit_z_last_i && outcome != lh_pkg::OutcomePending);
  assign unit_x_valid_o   = x_valid && x_open && running;
  assign unit_y_valid_o   = y_valid && y_open && running;
  assign unit_z_ready_o   = z_welcome && z_open;
  assign starts           = unit_job_valid_o && unit_job_ready_i;
  assign z_moves          = unit_z_valid_i && unit_z_ready_o;
  assign fits_o           = x_fits && y_fits && (job_room || operation_i == '0);

  lh_job_runner u_runner (
    .clk_i, .rst_i, .operation_i, .x_length_i, .y_length_i, .precision_i, .cancel_index_i,
    .unit_rst_o, .cycles_o, .waited_o,
    .enqueue_i      (commit_i && operation_i != '0),
    .room_o         (job_room),
    .cancel_i       (commit_i && cancel_i),
    .job_valid_o    (unit_job_valid_o),
    .job_ready_i    (unit_job_ready_i),
    .job_operation_o(job_operation),
    .job_x_length_o (job_x_length),
    .job_y_length_o (job_y_length),
    .job_precision_o(job_precision),
    .stall_seed_i,
    .job_stall_seed_o(job_stall_seed),
    .running_o      (running),
    .stalled_i      (unit_stalled_i),
    .last_digit_i   (z_moves && unit_z_last_i),
    .refused_i      (unit_z_refused_i),
    .discarding_o   (discarding),
    .operands_owed_i(x_owed || y_owed),
    .outcome_o      (outcome),
    .outcome_taken_i(reply_over_i && final_claimed_q)
  );

  lh_operand_dma #(.DigitBits(OperandBits), .Depth(OperandDepth)) u_x (
    .clk_i, .rst_i, .weigh_i, .commit_i, .request_over_i,
    .byte_valid_i  (x_byte_valid_i),
    .byte_i        (request_byte_i),
    .filler_i      (x_filler_i),
    .fits_o        (x_fits),
    .claim_i       (starts),
    .claim_length_i(job_x_length),
    .discard_i     (discarding),
    .owes_o        (x_owed),
    .taken_o       (x_taken_o),
    .valid_o       (x_valid),
    .ready_i       (unit_x_ready_i && x_open),
    .digit_o       (x_digit)
  );

  lh_operand_dma #(.DigitBits(OperandBits), .Depth(OperandDepth)) u_y (
    .clk_i, .rst_i, .weigh_i, .commit_i, .request_over_i,
    .byte_valid_i  (y_byte_valid_i),
    .byte_i        (request_byte_i),
    .filler_i      (y_filler_i),
    .fits_o        (y_fits),
    .claim_i       (starts),
    .claim_length_i(job_y_length),
    .discard_i     (discarding),
    .owes_o        (y_owed),
    .taken_o       (y_taken_o),
    .valid_o       (y_valid),
    .ready_i       (unit_y_ready_i && y_open),
    .digit_o       (y_digit)
  );

  lh_result_dma #(.DigitBits(ResultBits), .Depth(ResultDepth)) u_z (
    .clk_i, .rst_i, .claim_i, .byte_count_o, .byte_valid_o, .byte_ready_i, .byte_o,
    .push_i       (z_moves && !unit_z_refused_i),
    .digit_i      (unit_z_digit_i),
    .room_o       (z_room),
    .claim_count_i(chunk)
  );

  lh_report_timer #(.ResultDepth(ResultDepth), .ChunkDigits(ChunkDigits)) u_timer (
    .clk_i, .rst_i, .line_idle_i, .due_o, .claim_i,
    .digit_pushed_i(z_moves && !unit_z_refused_i),
    .job_ended_i   (outcome != lh_pkg::OutcomePending),
    .credit_i      (takes_operand),
    .lingering_o   (lingering),
    .count_o       (chunk),
    .final_o       (is_final)
  );

  // Taken counts only grow by one, so their lowest bits show every change.
  logic [1:0] taken_parity_q;
  assign takes_operand = taken_parity_q != {x_taken_o[0], y_taken_o[0]};
  assign outcome_o     = final_claimed_q ? outcome : lh_pkg::OutcomePending;

  always_ff @(posedge clk_i) begin
    taken_parity_q <= rst_i ? '0 : {x_taken_o[0], y_taken_o[0]};
    if (claim_i) final_claimed_q <= is_final;
    active_o <= (running && !unit_stalled_i) || takes_operand || lingering || unit_job_valid_o
             || (x_valid && !x_open) || (y_valid && !y_open) || (unit_z_valid_i && z_welcome);
  end
endmodule
