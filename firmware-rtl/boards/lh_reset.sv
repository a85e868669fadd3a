// A synchronous reset that lasts from power-up, a press of the button or a loss of the PLL's lock
// until release_i has been high for 16 cycles.

module lh_reset (
  input  logic clk_i,
  // High while the PLL is locked and the button is up. It may change at any time.
  input  logic release_i,
  output logic rst_o
);
  logic [1:0] release_q;
  logic [4:0] count_q;

  // Loading the bitstream sets these.
  initial release_q = '0;
  initial count_q = '0;

  assign rst_o = !count_q[4];

  always @(posedge clk_i) begin
    release_q <= {release_q[0], release_i};
    if (!release_q[1]) count_q <= '0;
    else if (rst_o) count_q <= count_q + 5'd1;
  end
endmodule
