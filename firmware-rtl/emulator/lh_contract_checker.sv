// Holds a unit to the stream contract. It is bound into every slot of the emulator, and is no part
// of the design. With +transfers it also prints each transfer, for timelines.

module lh_contract_checker #(
  parameter int ResultBits = 8
) (
  input logic                  clk_i,
  input logic                  rst_i,
  // The shell's own reset. Until it has been high, everything is noise.
  input logic                  shell_rst_i,
  input logic                  running_i,
  input logic                  job_moves_i,
  input logic                  job_waits_i,
  input logic                  x_moves_i,
  input logic                  y_moves_i,
  // High while the shell withholds an operand digit, or puts backpressure on z.
  input logic                  withheld_i,
  input logic                  z_valid_i,
  input logic                  z_ready_i,
  input logic [ResultBits+1:0] z_payload_i,
  input logic                  stalled_i
);
  localparam int PatienceCycles = 1_000_000;
  // Below the 64 quiet cycles after which the emulator would stop its clock.
  localparam int StallCycles = 48;
  localparam int StandardError = 32'h8000_0002;

  bit                    logs_transfers, patient, was_reset_q, offered_q;
  logic [ResultBits+1:0] offer_q;
  int                    silent_q, stalled_q;
  longint                cycle_q;
  logic                  z_moves, quiet;

  assign z_moves = z_valid_i && z_ready_i;
  assign quiet   = !(job_moves_i || x_moves_i || y_moves_i || z_moves);

  initial begin
    logs_transfers = $test$plusargs("transfers") != 0;
    patient        = $test$plusargs("patient") != 0;
    was_reset_q    = 0;
    cycle_q        = 0;
  end

  task automatic fail(input string what);
    $fdisplay(StandardError, "@violation %m %s", what);
    $finish;
  endtask

  always @(posedge clk_i) begin
    offered_q <= z_valid_i && !z_ready_i;
    offer_q   <= z_payload_i;
    silent_q  <= !quiet || !(running_i || job_waits_i) ? 0 : silent_q + int'(!withheld_i);
    stalled_q <= quiet && running_i && stalled_i && !withheld_i ? stalled_q + 1 : 0;
    cycle_q   <= cycle_q + 1;

    if (rst_i || shell_rst_i || !was_reset_q) begin
      was_reset_q <= was_reset_q || (shell_rst_i && cycle_q > 2);
      offered_q   <= 1'b0;
      silent_q    <= 0;
      stalled_q   <= 0;
    end else if (offered_q && !z_valid_i) begin
      fail("dropped z_valid_o before its digit was taken");
    end else if (offered_q && z_payload_i != offer_q) begin
      fail("changed z_digit_o, z_last_o or z_refused_o while z_ready_i was low");
    end else if (z_valid_i && !running_i) begin
      fail("raised z_valid_o with no job running");
    end else if (stalled_q == StallCycles) begin
      fail("never finishes: it reports a stall, but nothing is being withheld from it");
    end else if (silent_q == PatienceCycles && !patient) begin
      fail("never finishes: it has moved nothing on any stream for a million cycles");
    end else if (logs_transfers && !quiet) begin
      $fdisplay(StandardError, "@transfer %0d %b%b%b%b", cycle_q,
                job_moves_i, x_moves_i, y_moves_i, z_moves);
    end
  end
endmodule

bind lh_slot lh_contract_checker #(.ResultBits(ResultBits)) u_checker (
  .clk_i,
  .rst_i      (unit_rst_o),
  .shell_rst_i(rst_i),
  .running_i  (running),
  .job_moves_i(starts),
  .job_waits_i(job_valid),
  .x_moves_i  (x_valid && unit_intake_i.x_ready),
  .y_moves_i  (y_valid && unit_intake_i.y_ready),
  .withheld_i ((x_owed && !x_valid) || (y_owed && !y_valid) || (running && !unit_z_ready_o)),
  .z_valid_i  (unit_z_valid_i),
  .z_ready_i  (unit_z_ready_o),
  .z_payload_i({unit_z_digit_i, unit_z_last_i, unit_z_refused_i}),
  .stalled_i  (unit_stalled_i)
);
