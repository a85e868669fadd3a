// Hands a unit its jobs in order, counts their cycles, and stops the ones that are cancelled.

module lh_job_runner #(
  localparam int Depth = lh_pkg::JobDepth,
  localparam int Index = $clog2(Depth)
) (
  input  logic             clk_i,
  input  logic             rst_i,
  // High for a cycle to queue a job, which may be done only while room_o is high.
  input  logic             enqueue_i,
  input  lh_pkg::job_t     job_i,
  input  logic [7:0]       stall_seed_i,
  output logic             room_o,
  // High for a cycle to cancel the job whose number ends in cancel_index_i.
  input  logic             cancel_i,
  input  logic [Index-1:0] cancel_index_i,
  // High with rst_i, a cycle late, and for a cycle to stop a cancelled job.
  output logic             unit_rst_o,
  output logic             job_valid_o,
  input  logic             job_ready_i,
  output lh_pkg::job_t     job_o,
  output logic [7:0]       job_stall_seed_o,
  // High from the cycle after the unit takes a job until that job ends.
  output logic             running_o,
  // High in a cycle that the unit loses to a stream.
  input  logic             stalled_i,
  // High if the unit worked in the cycle before.
  output logic             worked_o,
  // High as the job's last result moves, with refused_i if that is a refusal.
  input  logic             last_digit_i,
  input  logic             refused_i,
  // High after a job while the operand digits that it left are dropped.
  output logic             discarding_o,
  // High while any of the job's operand digits have yet to leave their FIFOs.
  input  logic             operands_owed_i,
  // High, until outcome_taken_i, when a job has an outcome and a cost. No other can end meanwhile.
  output logic             outcome_valid_o,
  output logic [1:0]       outcome_o,
  output lh_pkg::cost_t    cost_o,
  input  logic             outcome_taken_i
);
  logic [Index:0]   level;
  logic [Index-1:0] newest_q, current_q;
  logic [Depth-1:0] cancelled_q;
  logic [31:0]      cycles_q, waited_q;
  logic             queued, idle, stop_q, stops, waited_now_q, ended_q;
  logic [1:0]       ending_q;

  assign idle        = !running_o && !discarding_o && !unit_rst_o;
  assign job_valid_o = queued && idle;
  assign room_o      = !level[Index];
  assign stops       = running_o && stop_q && !outcome_valid_o;

  lh_fifo #(.Width($bits(job_i) + 8), .Depth(Depth)) u_jobs (
    .clk_i, .rst_i,
    .push_i (enqueue_i),
    .data_i ({job_i, stall_seed_i}),
    .level_o(level),
    .valid_o(queued),
    .ready_i(idle && job_ready_i),
    .data_o ({job_o, job_stall_seed_o})
  );

  // Set at power-up, so that the unit is in reset at its first clock edge.
  initial unit_rst_o = 1'b1;
  always @(posedge clk_i) unit_rst_o <= rst_i || stops;

  always_ff @(posedge clk_i) begin
    if (enqueue_i) begin
      cancelled_q[newest_q] <= 1'b0;
      newest_q              <= newest_q + Index'(1);
    end
    if (cancel_i) cancelled_q[cancel_index_i] <= 1'b1;
    stop_q <= running_o && cancelled_q[current_q];

    if (job_valid_o && job_ready_i) running_o <= 1'b1;
    if (last_digit_i || stops) begin
      running_o    <= 1'b0;
      discarding_o <= 1'b1;
      current_q    <= current_q + Index'(1);
      ending_q     <= !last_digit_i ? lh_pkg::OutcomeCancelled
                    : refused_i ? lh_pkg::OutcomeRefused : lh_pkg::OutcomeDone;
    end

    // The counters run a cycle behind, which keeps the unit's stall logic off their enables.
    worked_o     <= running_o && !stalled_i;
    waited_now_q <= running_o && stalled_i;
    if (worked_o && cycles_q != '1) cycles_q <= cycles_q + 32'd1;
    if (waited_now_q && waited_q != '1) waited_q <= waited_q + 32'd1;
    ended_q <= discarding_o && (worked_o || waited_now_q);

    if (outcome_taken_i) outcome_valid_o <= 1'b0;
    if (ended_q) begin
      outcome_valid_o <= 1'b1;
      outcome_o       <= ending_q;
      cost_o          <= {cycles_q, waited_q};
      cycles_q        <= '0;
      waited_q        <= '0;
    end
    if (discarding_o && !worked_o && !waited_now_q && !operands_owed_i) discarding_o <= 1'b0;

    if (rst_i) begin
      newest_q        <= '0;
      current_q       <= '0;
      running_o       <= 1'b0;
      discarding_o    <= 1'b0;
      worked_o        <= 1'b0;
      waited_now_q    <= 1'b0;
      ended_q         <= 1'b0;
      outcome_valid_o <= 1'b0;
      cycles_q        <= '0;
      waited_q        <= '0;
    end
  end
endmodule
