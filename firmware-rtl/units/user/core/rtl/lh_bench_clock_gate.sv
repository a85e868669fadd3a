// The clock of the core, and of all that drives it. In hardware it is the bench's own.
//
// The emulator stops it between bursts, whose spacing follows the host's load. A core with a
// free-running counter then still repeats itself from a seed, and a large one emulates faster.

module lh_bench_clock_gate (
  input  logic clk_i,
  input  logic enable_i,
  output logic clk_o
);
`ifdef VERILATOR
  // The enable changes just after a rising edge, so a clock that rests high has no glitch.
  assign clk_o = clk_i || !enable_i;
`else
  assign clk_o = clk_i;
`endif
endmodule
