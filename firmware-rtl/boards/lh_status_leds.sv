// A heartbeat that shows that the clock runs, and a lamp that holds activity long enough to see.

module lh_status_leds #(
  parameter int BeatBits = 24
) (
  input  logic clk_i,
  input  logic rst_i,
  input  logic active_i,
  output logic heartbeat_o,
  output logic busy_o
);
  logic [BeatBits-1:0] count_q;
  logic [1:0]          recent_q;
  logic                tick_q;

  assign heartbeat_o = count_q[BeatBits-1];
  assign busy_o      = recent_q[1];

  always_ff @(posedge clk_i) begin
    count_q <= rst_i ? '0 : count_q + BeatBits'(1);
    tick_q  <= count_q[BeatBits-5];
    if (active_i) recent_q <= 2'b11;
    else if (rst_i || tick_q != count_q[BeatBits-5]) recent_q <= recent_q << 1;
  end
endmodule
