// Makes one clock of a core that has two. Dividing the bench's clock needs no PLL, lets each burst
// have its own ratio, and makes that burst repeatable.

module lh_bench_divider (
  input  logic       clk_i,
  // The clock runs at its fastest in the bench's own reset, and stands still between bursts.
  input  logic       rst_i,
  input  logic       active_i,
  // High to bring the clock to its start, in phase with the other.
  input  logic       restart_i,
  // Half a period, from 1.
  input  logic [3:0] half_i,
  output logic       clk_o,
  // High if clk_o rises as this cycle ends.
  output logic       tick_o
);
  logic [3:0] left_q;
  logic       toggles;

  assign toggles = rst_i || (active_i && !restart_i && left_q == 4'd1);
  assign tick_o  = toggles && !clk_o;

  always_ff @(posedge clk_i) begin
    if (toggles) begin
      clk_o  <= !clk_o;
      left_q <= half_i;
    end else if (restart_i) begin
      clk_o  <= 1'b0;
      left_q <= 4'd1;
    end else if (active_i) begin
      left_q <= left_q - 4'd1;
    end
  end
endmodule
