// An 8N1 receiver. Its bit clock is a phase accumulator, so the clock need not be a multiple of
// the baud rate: Step is 2^24 * baud / clock.

module lh_uart_rx #(
  parameter logic [23:0] Step = 24'd1
) (
  input  logic       clk_i,
  input  logic       rst_i,
  input  logic       pin_i,
  output logic       valid_o,
  output logic [7:0] data_o
);
  // The start bit is seen half a cycle late on average, and a sample comes half a cycle after its
  // moment; with the cycle spent loading the phase, that is what the head start makes up.
  localparam logic [23:0] FirstPhase = 24'h800000 + 24'd2 * Step;

  logic [2:0]  pin_q;
  logic [23:0] phase_q;
  logic [3:0]  bit_q;
  logic        busy_q, sample_q, level;

  assign level = pin_q[1];

  always_ff @(posedge clk_i) begin
    pin_q   <= {pin_q[1:0], pin_i};
    valid_o <= 1'b0;
    if (!busy_q) begin
      phase_q  <= FirstPhase;
      sample_q <= 1'b0;
      bit_q    <= '0;
      busy_q   <= pin_q[2] && !level;
    end else begin
      {sample_q, phase_q} <= {1'b0, phase_q} + {1'b0, Step};
      if (sample_q) begin
        bit_q <= bit_q + 4'd1;
        if (bit_q == 4'd9) begin
          // A byte with no stop bit is dropped; the frame's CRC then tells the host.
          valid_o <= level;
          busy_q  <= 1'b0;
        end else begin
          data_o <= {level, data_o[7:1]};
          if (bit_q == 4'd0 && level) busy_q <= 1'b0;
        end
      end
    end
    if (rst_i) busy_q <= 1'b0;
  end
endmodule
