// The handshake of a core that does one thing at a time: start and done, or a Wishbone cycle.
// The source holds its beat from the start until the core is done.

module lh_bench_request #(
  // start_o holds until taken_i, done_i counts from the first cycle, and an idle cycle follows.
  // Otherwise start_o is a pulse, and done_i counts from the cycle after it.
  parameter bit Holds = 1'b0
) (
  input  logic       clk_i,
  // High before each rising edge of the core's clock.
  input  logic       tick_i,
  // High while the core is in reset.
  input  logic       in_reset_i,
  // High if a request may start in the next cycle.
  output logic       allowed_o,
  // High while the source offers an input.
  input  logic       offered_i,
  // The core's own ports.
  input  logic       ready_i,
  output logic       start_o,
  input  logic       taken_i,
  input  logic       done_i,
  // High in the cycle in which the output is read.
  output logic       valid_o,
  output logic [2:0] fault_o
);
  logic started_q, done_while_idle_q, strays;

  assign allowed_o = ready_i && !(Holds && offered_i);
  assign start_o   = offered_i && !started_q;
  assign valid_o   = offered_i && done_i && (Holds || started_q);
  // A pulse is over before the core idles, and a level lasts until the next start.
  assign strays    = !Holds && done_while_idle_q && !offered_i && !done_i;
  assign fault_o   = strays ? lh_bench_pkg::Unasked : lh_bench_pkg::NoFault;

  always_ff @(posedge clk_i) begin
    if (tick_i) begin
      started_q         <= offered_i && !valid_o && (started_q || taken_i || !Holds);
      done_while_idle_q <= done_i && !offered_i && !in_reset_i;
    end
  end
endmodule
