// One input channel. It offers the beats in its RAM in order, holds each until it is taken, and
// drives noise between them.

module lh_bench_source #(
  parameter int              Bits = 8,
  parameter int              Depth = 16,
  parameter logic [31:0]     Salt = '0,
  // Noise is Idle with the bits of Noisy at random, which keeps each port within its type.
  parameter logic [Bits-1:0] Idle = '0,
  parameter logic [Bits-1:0] Noisy = '1
) (
  input  logic                           clk_i,
  input  logic                           write_i,
  input  logic [$clog2(Depth)-1:0]       address_i,
  input  logic [Bits-1:0]                beat_i,
  // The clock of all below: see lh_bench_clock_gate.
  input  logic                           run_clk_i,
  // High before each rising edge of the channel's clock.
  input  logic                           tick_i,
  input  lh_bench_pkg::phase_t           phase_i,
  input  logic [31:0]                    seed_i,
  input  lh_bench_pkg::source_settings_t settings_i,
  // High if a beat may be offered in the next cycle.
  input  logic                           allowed_i,
  output logic                           valid_o,
  input  logic                           ready_i,
  output logic [Bits-1:0]                data_o,
  // High in the cycle after a beat has been taken.
  output logic                           moved_o,
  output logic                           finished_o,
  output lh_bench_pkg::source_report_t   report_o
);
  localparam int Addr = $clog2(Depth);

  logic            open, exhausted, advances, offers;
  logic [15:0]     offered_q, offered_d;
  logic [31:0]     random;
  logic [Bits-1:0] head, noise;

  lh_bench_pacer #(.Salt(Salt)) u_pacer (
    .clk_i(run_clk_i), .tick_i, .phase_i, .seed_i,
    .pace_i  (settings_i.pace),
    .open_o  (open),
    .random_o(random)
  );

  assign exhausted  = offered_q == settings_i.beats;
  assign advances   = tick_i && (!valid_o || ready_i);
  assign offers     = phase_i.running && open && allowed_i && !exhausted;
  assign offered_d  = advances && offers ? offered_q + 16'd1 : offered_q;
  assign finished_o = exhausted && !valid_o;
  assign report_o   = {offered_q, valid_o};

  lh_ram #(.Width(Bits), .Depth(Depth)) u_ram (
    .clk_i, .write_i,
    .write_addr_i(address_i),
    .write_data_i(beat_i),
    .read_i      (phase_i.watching),
    .read_addr_i (offered_d[Addr-1:0]),
    .read_data_o (head)
  );

  // Copies of 31 bits, so that ports of 8, 16 or 32 bits do not all get the same value.
  logic unused_random;
  assign unused_random = random[31];
  assign noise = Idle | (Noisy & Bits'({(Bits / 31 + 1) {random[30:0]}}));

  // A core whose registers have initial values must not be offered a beat before its first reset.
  initial valid_o = 1'b0;

  always @(posedge run_clk_i) begin
    moved_o   <= tick_i && valid_o && ready_i;
    offered_q <= phase_i.rewind ? '0 : offered_d;
    if (advances || (tick_i && phase_i.resetting)) begin
      valid_o <= offers && !phase_i.resetting;
      data_o  <= offers ? head : noise;
    end
  end
endmodule
