// The handshake of a pipeline: it drops the enable at random, and says when an output is there.
//
// While the enable is low, a sound valid output may hold, may fall after one cycle, or may be
// gated by the enable. It must keep to one of these styles.

module lh_bench_pipeline #(
  parameter logic [31:0] Salt = '0,
  parameter bit          HasEnable = 1'b0,
  parameter bit          HasValidOut = 1'b0,
  parameter bit          HasLatency = 1'b1,
  parameter int          Latency = 0
) (
  input  logic                 clk_i,
  // High before each rising edge of the core's clock.
  input  logic                 tick_i,
  input  lh_bench_pkg::phase_t phase_i,
  input  logic [31:0]          seed_i,
  input  logic [2:0]           pace_i,
  // High while the core is in reset.
  input  logic                 in_reset_i,
  // High if the next cycle is enabled.
  output logic                 allowed_o,
  // High while the source offers an input.
  input  logic                 offered_i,
  // The core's own ports.
  output logic                 enable_o,
  output logic                 valid_in_o,
  input  logic                 valid_out_i,
  // High while there is an output for the sink, which takes it in an enabled cycle.
  output logic                 valid_o,
  output logic [2:0]           fault_o
);
  logic             open, due, unused_random;
  logic [31:0]      random;
  // Bit n is high if an input entered n enabled cycles ago.
  logic [Latency:0] entered, entered_q;

  lh_bench_pacer #(.Salt(Salt)) u_pacer (
    .clk_i, .tick_i, .phase_i, .seed_i, .pace_i,
    .open_o  (open),
    .random_o(random)
  );

  // A reset may itself need the enable.
  assign allowed_o     = !HasEnable || open || phase_i.resetting;
  assign valid_in_o    = enable_o ? offered_i : random[7];
  assign entered       = entered_q | (Latency + 1)'(offered_i);
  assign due           = entered[Latency];
  assign unused_random = ^random;

  // A slot runs from just after one enabled cycle to the end of the next.
  logic       starts_slot_q, seen_q, was_valid_q;
  // The styles that valid_out_i has broken: holding, falling, gated.
  logic [2:0] broken, broken_q;

  assign valid_o = HasValidOut ? valid_out_i || seen_q : due && enable_o;
  assign broken  = broken_q | {
    !starts_slot_q && valid_out_i != was_valid_q,
    !starts_slot_q && valid_out_i,
    !enable_o && valid_out_i
  };

  always_comb begin
    if (!HasValidOut) fault_o = lh_bench_pkg::NoFault;
    else if (&broken) fault_o = lh_bench_pkg::Unsteady;
    else if (HasLatency && valid_o && !due) fault_o = lh_bench_pkg::Early;
    else if (HasLatency && enable_o && due && !valid_o) fault_o = lh_bench_pkg::Late;
    else fault_o = lh_bench_pkg::NoFault;
  end

  always_ff @(posedge clk_i) begin
    if (tick_i) begin
      enable_o      <= allowed_o;
      starts_slot_q <= enable_o;
      was_valid_q   <= valid_out_i;
      seen_q        <= valid_o && !enable_o;
      broken_q      <= broken;
      if (enable_o) entered_q <= entered << 1;
      if (in_reset_i) begin
        seen_q    <= 1'b0;
        broken_q  <= '0;
        entered_q <= '0;
      end
    end
  end
endmodule
