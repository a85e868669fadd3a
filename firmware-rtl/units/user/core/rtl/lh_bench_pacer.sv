// Says in which cycles one channel, or an enable, is open. Its random numbers start afresh with
// each burst, and Salt sets them apart from those of the other pacers.

module lh_bench_pacer #(
  parameter logic [31:0] Salt = '0
) (
  input  logic                 clk_i,
  // High before each rising edge of the channel's clock.
  input  logic                 tick_i,
  input  lh_bench_pkg::phase_t phase_i,
  input  logic [31:0]          seed_i,
  input  logic [2:0]           pace_i,
  output logic                 open_o,
  output logic [31:0]          random_o
);
  logic released_q, unused_phase;

  assign unused_phase = ^phase_i;

  function automatic logic [31:0] xorshift(input logic [31:0] state);
    logic [31:0] mixed;
    mixed    = state ^ (state << 13);
    mixed    = mixed ^ (mixed >> 17);
    xorshift = mixed ^ (mixed << 5);
  endfunction

  always_ff @(posedge clk_i) begin
    if (tick_i) begin
      random_o <= xorshift(random_o);
      case (pace_i)
        3'd0: open_o <= 1'b1;
        3'd1: open_o <= random_o[31:29] != '0;  // Seven cycles in eight
        3'd2: open_o <= random_o[31];
        3'd3: open_o <= random_o[31:29] == '0;
        3'd4: open_o <= random_o[31:27] == '0;
        3'd5: open_o <= open_o ^ (random_o[31:29] == '0);  // Spells of about 8 cycles
        3'd6: open_o <= open_o ^ (random_o[31:25] == '0);  // Spells of about 128
        default: open_o <= released_q && random_o[31];  // Shut until the core is full
      endcase
      if (phase_i.draining) open_o <= 1'b1;
    end
    if (phase_i.jammed) released_q <= 1'b1;
    if (phase_i.rewind) released_q <= 1'b0;
    if (phase_i.prepare) begin
      // xorshift would stay at zero.
      random_o <= (seed_i ^ Salt) | 32'd1;
      open_o   <= 1'b1;
    end
  end
endmodule
