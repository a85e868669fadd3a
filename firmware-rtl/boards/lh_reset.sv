// A synchronous reset that lasts from power-up, a press of the button or a loss of the PLL's lock
// until all has been calm for 16 cycles.

module lh_reset (
  input  logic clk_i,
  input  logic calm_i,
  output logic rst_o
);
  logic [1:0] calm_q;
  logic [4:0] count_q;

  // Loading the bitstream sets these.
  initial calm_q = '0;
  initial count_q = '0;

  assign rst_o = !count_q[4];

  always @(posedge clk_i) begin
    calm_q <= {calm_q[0], calm_i};
    if (!calm_q[1]) count_q <= '0;
    else if (rst_o) count_q <= count_q + 5'd1;
  end
endmodule
