// The reset of one of the core's clock domains.

module lh_bench_reset (
  input  logic clk_i,
  // High before each rising edge of the domain's clock.
  input  logic tick_i,
  input  logic resetting_i,
  output logic reset_o
);
  // Low at power-up, so that an asynchronous reset has an edge to act on in a simulator.
  initial reset_o = 1'b0;
  always @(posedge clk_i) if (tick_i) reset_o <= resetting_i;
endmodule
