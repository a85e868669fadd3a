// An 8N1 transmitter that leaves no gap between bytes. Step is 2^24 * baud / clock.

module lh_uart_tx #(
  parameter logic [23:0] Step = 24'd1
) (
  input  logic       clk_i,
  input  logic       rst_i,
  input  logic       valid_i,
  output logic       ready_o,
  input  logic [7:0] data_i,
  output logic       pin_o
);
  logic [23:0] phase_q;
  logic        tick_q, sending_q;
  // The bits still to send, under a 1 that is the stop bit.
  logic [8:0]  bits_q;

  assign ready_o = tick_q && !sending_q;

  always_ff @(posedge clk_i) begin
    {tick_q, phase_q} <= {1'b0, phase_q} + {1'b0, Step};
    if (tick_q) begin
      if (sending_q) begin
        pin_o     <= bits_q[0];
        bits_q    <= bits_q >> 1;
        sending_q <= bits_q[8:1] != '0;
      end else if (valid_i) begin
        pin_o     <= 1'b0;
        bits_q    <= {1'b1, data_i};
        sending_q <= 1'b1;
      end
    end
    if (rst_i) begin
      phase_q   <= '0;
      sending_q <= 1'b0;
      pin_o     <= 1'b1;
    end
  end
endmodule
