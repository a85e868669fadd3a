// All that the shell keeps for one unit: its jobs, its operand RAM, its result RAM, its counters.

module lh_slot #(
  parameter int OperandBits = 8,
  parameter int ResultBits = 8,
  parameter int OperandDepth = 4,
  parameter int ResultDepth = 4,
  parameter int ChunkDigits = 2
) (
  input  logic                   clk_i,
  input  logic                   rst_i,
  // High, a cycle or two late, while the slot or its unit makes progress.
  output logic                   active_o,
  input  lh_pkg::request_t       request_i,
  // High, in the cycle after request_i.weigh, if there is room for the request.
  output logic                   fits_o,
  // High for a cycle if this slot is to keep the request.
  input  logic                   commit_i,
  // High when every complete reply has been sent.
  input  logic                   line_idle_i,
  // High when there is something to report.
  output logic                   due_o,
  // High for a cycle when the next reply is to be about this slot. report_o follows in two cycles.
  input  logic                   claim_i,
  output lh_pkg::report_t        report_o,
  // The cost of the job whose outcome is in the report.
  output lh_pkg::cost_t          cost_o,
  // High when the report's next result byte can be taken.
  input  logic                   byte_ready_i,
  // High for a cycle when the reply is written.
  input  logic                   reply_over_i,
  // The stream contract, seen from the shell. The z stream is in no bundle, since its ready
  // depends on its payload.
  output logic                   unit_rst_o,
  output lh_pkg::offer_t         unit_offer_o,
  output logic [OperandBits-1:0] unit_x_digit_o,
  output logic [OperandBits-1:0] unit_y_digit_o,
  input  lh_pkg::intake_t        unit_intake_i,
  input  logic                   unit_z_valid_i,
  output logic                   unit_z_ready_o,
  input  logic [ResultBits-1:0]  unit_z_digit_i,
  input  logic                   unit_z_last_i,
  input  logic                   unit_z_refused_i,
  input  logic                   unit_stalled_i
);
  localparam int Length = lh_pkg::LengthBits;
  localparam int JobBits = 8 + 3 * Length;

  logic x_open, y_open, z_open, x_stored, y_stored, job_valid, x_valid, y_valid, z_room, z_welcome;
  logic job_room, x_fits, y_fits, x_owed, y_owed, running, worked, discarding, lingering, ended;
  logic has_job, starts, z_moves, takes_operand, is_final, final_claimed_q, byte_valid;

  lh_pkg::job_t                 job;
  logic [1:0]                   outcome;
  logic [7:0]                   job_stall_seed, result_byte;
  logic [15:0]                  x_taken, y_taken, byte_count;
  logic [$clog2(ResultDepth):0] chunk;
  logic [OperandBits-1:0]       x_digit, y_digit;
  logic [31:0]                  random;
  logic [JobBits-1:0]           noise;

  lh_stall_injector u_stall_injector (
    .clk_i, .rst_i,
    .start_i  (starts),
    .seed_i   (job_stall_seed),
    .offered_i({x_valid && !unit_intake_i.x_ready, y_valid && !unit_intake_i.y_ready, 1'b0}),
    .open_o   ({x_open, y_open, z_open}),
    .random_o (random)
  );

  // A payload is noise while its valid is low, which shows up a unit that reads it early or late.
  // The lowest bit of each field is always flipped, so the noise never equals the true value.
  assign noise = {random[JobBits-65:0], random, random} | {8'd1, {3{Length'(1)}}};

  assign unit_offer_o   = {job_valid, job ^ (job_valid ? '0 : noise), x_valid, y_valid};
  assign unit_x_digit_o = x_valid ? x_digit : x_digit ^ noise[0+:OperandBits];
  assign unit_y_digit_o = y_valid ? y_digit : y_digit ^ noise[Length+:OperandBits];

  // A job's last digit meets backpressure until a reply has taken the outcome of the job before.
  // The unit's longest paths start at z_ready, so every term but z_last comes from a register.
  assign z_welcome      = running && z_room && !(unit_z_last_i && ended);
  assign unit_z_ready_o = z_welcome && z_open;
  assign z_moves        = unit_z_valid_i && unit_z_ready_o;
  assign x_valid        = x_stored && x_open && running;
  assign y_valid        = y_stored && y_open && running;
  assign starts         = job_valid && unit_intake_i.job_ready;
  assign has_job        = request_i.job.operation != '0;
  assign fits_o         = x_fits && y_fits && (job_room || !has_job);

  lh_job_runner u_runner (
    .clk_i, .rst_i, .unit_rst_o, .cost_o,
    .enqueue_i       (commit_i && has_job),
    .job_i           (request_i.job),
    .stall_seed_i    (request_i.stall_seed),
    .room_o          (job_room),
    .cancel_i        (commit_i && request_i.cancel),
    .cancel_index_i  (request_i.cancel_index),
    .job_valid_o     (job_valid),
    .job_ready_i     (unit_intake_i.job_ready),
    .job_o           (job),
    .job_stall_seed_o(job_stall_seed),
    .running_o       (running),
    .stalled_i       (unit_stalled_i),
    .worked_o        (worked),
    .last_digit_i    (z_moves && unit_z_last_i),
    .refused_i       (unit_z_refused_i),
    .discarding_o    (discarding),
    .operands_owed_i (x_owed || y_owed),
    .outcome_valid_o (ended),
    .outcome_o       (outcome),
    .outcome_taken_i (reply_over_i && final_claimed_q)
  );

  lh_operand_dma #(.DigitBits(OperandBits), .Depth(OperandDepth)) u_x (
    .clk_i, .rst_i, .commit_i,
    .byte_valid_i  (request_i.x_byte_valid),
    .byte_i        (request_i.data),
    .filler_i      (request_i.x_filler),
    .weigh_i       (request_i.weigh),
    .fits_o        (x_fits),
    .request_over_i(request_i.over),
    .claim_i       (starts),
    .claim_length_i(job.x_length),
    .discard_i     (discarding),
    .owes_o        (x_owed),
    .taken_o       (x_taken),
    .valid_o       (x_stored),
    .ready_i       (unit_intake_i.x_ready && x_open),
    .digit_o       (x_digit)
  );

  lh_operand_dma #(.DigitBits(OperandBits), .Depth(OperandDepth)) u_y (
    .clk_i, .rst_i, .commit_i,
    .byte_valid_i  (request_i.y_byte_valid),
    .byte_i        (request_i.data),
    .filler_i      (request_i.y_filler),
    .weigh_i       (request_i.weigh),
    .fits_o        (y_fits),
    .request_over_i(request_i.over),
    .claim_i       (starts),
    .claim_length_i(job.y_length),
    .discard_i     (discarding),
    .owes_o        (y_owed),
    .taken_o       (y_taken),
    .valid_o       (y_stored),
    .ready_i       (unit_intake_i.y_ready && y_open),
    .digit_o       (y_digit)
  );

  lh_result_dma #(.DigitBits(ResultBits), .Depth(ResultDepth)) u_z (
    .clk_i, .rst_i, .claim_i, .byte_ready_i,
    .push_i       (z_moves && !unit_z_refused_i),
    .digit_i      (unit_z_digit_i),
    .room_o       (z_room),
    .claim_count_i(chunk),
    .byte_count_o (byte_count),
    .byte_valid_o (byte_valid),
    .byte_o       (result_byte)
  );

  lh_report_timer #(.ResultDepth(ResultDepth), .ChunkDigits(ChunkDigits)) u_timer (
    .clk_i, .rst_i, .line_idle_i, .due_o, .claim_i,
    .digit_pushed_i(z_moves && !unit_z_refused_i),
    .job_ended_i   (ended),
    .credit_i      (takes_operand),
    .lingering_o   (lingering),
    .count_o       (chunk),
    .final_o       (is_final)
  );

  assign report_o = {
    x_taken, y_taken, final_claimed_q ? outcome : lh_pkg::OutcomePending,
    byte_count, byte_valid, result_byte
  };

  // Taken counts only grow by one, so their lowest bits show every change.
  logic [1:0] taken_parity_q;
  assign takes_operand = taken_parity_q != {x_taken[0], y_taken[0]};

  always_ff @(posedge clk_i) begin
    taken_parity_q <= rst_i ? '0 : {x_taken[0], y_taken[0]};
    if (claim_i) final_claimed_q <= is_final;
    // The registered `worked` keeps the unit's stall logic off this path.
    active_o <= worked || takes_operand || lingering || job_valid
             || (x_stored && !x_open) || (y_stored && !y_open) || (unit_z_valid_i && z_welcome);
  end
endmodule
