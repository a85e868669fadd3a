// Drives the ready of one output channel. In some bursts it waits for valid, as a receiver may,
// which shows up a core whose valid waits for ready.

module lh_bench_ready #(
  parameter logic [31:0] Salt = '0,
  // The core has no reset, so it is emptied instead.
  parameter bit          Flushes = 1'b0
) (
  input  logic                         clk_i,
  // High before each rising edge of the channel's clock.
  input  logic                         tick_i,
  input  lh_bench_pkg::phase_t         phase_i,
  input  logic [31:0]                  seed_i,
  input  lh_bench_pkg::sink_settings_t settings_i,
  input  logic                         valid_i,
  output logic                         ready_o
);
  logic        open, waits, allowed, unused_settings;
  logic [31:0] unused_random;

  lh_bench_pacer #(.Salt(Salt)) u_pacer (
    .clk_i, .tick_i, .phase_i, .seed_i,
    .pace_i  (settings_i.pace),
    .open_o  (open),
    .random_o(unused_random)
  );

  assign unused_settings = ^settings_i;
  assign waits           = settings_i.waits_for_valid && phase_i.running;
  assign allowed         = phase_i.resetting ? Flushes : open;

  always_ff @(posedge clk_i) begin
    if (tick_i) ready_o <= allowed && (!waits || (valid_i && !ready_o));
  end
endmodule
