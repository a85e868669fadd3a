// Takes a burst through its phases: load, reset, run, drain, unload.

module lh_bench_control (
  input  logic                    clk_i,
  input  logic                    rst_i,
  // High for a cycle once the burst is in RAM.
  input  logic                    loaded_i,
  input  lh_bench_pkg::settings_t settings_i,
  // High in the cycle after any channel has moved a beat.
  input  logic                    moved_i,
  // High once every input has been taken, and every output that is due.
  input  logic                    finished_i,
  input  logic                    faulted_i,
  // High in the cycles of the burst, which report_o.cycles counts.
  output logic                    active_o,
  output lh_bench_pkg::phase_t    phase_o,
  // High for a cycle once the outputs and the report stand.
  output logic                    ended_o,
  output lh_bench_pkg::report_t   report_o
);
  // A channel that waits for a jam is let go after 2^JamBit quiet cycles.
  localparam int JamBit = 7;

  typedef enum logic [2:0] {Idle, Prepare, Reset, Recover, Run, Drain, Settle} state_e;

  state_e      state_q;
  // The core is in an unknown state: at power-up, and after a burst that failed.
  logic        unsure_q, timed_out_q;
  logic [31:0] cycles_q, run_at_q, quiet_q, reset_in_q;
  // Cycles left in the phase, with this one.
  logic [31:0] left_q;
  logic        in_flight, last_cycle, gives_up, unused_settings;

  assign unused_settings = ^settings_i;

  assign in_flight  = state_q == Run || state_q == Drain;
  assign last_cycle = left_q == 32'd1;
  assign gives_up   = state_q == Run && quiet_q == settings_i.patience;
  assign active_o   = state_q != Idle && state_q != Settle;
  assign report_o   = {timed_out_q, cycles_q, run_at_q};

  assign phase_o.prepare   = state_q == Prepare;
  assign phase_o.rewind    = rst_i || state_q == Prepare || state_q == Reset;
  assign phase_o.resetting = rst_i || unsure_q || state_q == Reset;
  assign phase_o.watching  = in_flight || state_q == Recover;
  assign phase_o.running   = in_flight;
  assign phase_o.draining  = state_q == Drain;
  assign phase_o.jammed    = quiet_q[JamBit];

  always_ff @(posedge clk_i) begin
    ended_o <= state_q == Settle;
    if (active_o) begin
      cycles_q <= cycles_q + 32'd1;
      left_q   <= left_q - 32'd1;
      quiet_q  <= moved_i || state_q != Run ? '0 : quiet_q + 32'd1;
      if (in_flight && reset_in_q != '0) reset_in_q <= reset_in_q - 32'd1;
    end

    case (state_q)
      Idle: if (loaded_i) begin
        state_q     <= Prepare;
        cycles_q    <= '0;
        run_at_q    <= '0;
        timed_out_q <= 1'b0;
        reset_in_q  <= settings_i.reset_after;
      end
      Prepare: if (unsure_q || settings_i.opens_with_reset) begin
        state_q <= Reset;
        left_q  <= 32'(settings_i.opening_cycles);
      end else begin
        state_q <= Recover;
        left_q  <= 32'(settings_i.recovery);
      end
      Reset: if (last_cycle) begin
        state_q  <= Recover;
        left_q   <= 32'(settings_i.recovery);
        unsure_q <= 1'b0;
      end
      Recover: if (last_cycle) begin
        state_q  <= Run;
        run_at_q <= cycles_q + 32'd1;
      end
      Run: if (finished_i) begin
        state_q <= Drain;
        left_q  <= settings_i.drain;
      end
      Drain: if (last_cycle) state_q <= Settle;
      // The last beat reaches its RAM, and the last fault its register.
      default: begin
        state_q  <= Idle;
        unsure_q <= faulted_i || timed_out_q;
      end
    endcase

    if (in_flight && reset_in_q == 32'd1) begin
      state_q <= Reset;
      left_q  <= 32'(settings_i.reset_cycles);
    end
    if (gives_up) timed_out_q <= 1'b1;
    if (gives_up || (faulted_i && phase_o.watching)) state_q <= Settle;

    if (rst_i) begin
      state_q  <= Idle;
      unsure_q <= 1'b1;
      ended_o  <= 1'b0;
    end
  end
endmodule
