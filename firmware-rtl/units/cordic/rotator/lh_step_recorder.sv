// Broadcasts an angle unit's steps to the rotators, one cycle later, and records them. A replay
// sends the same steps with no gaps, so that further pairs need no second run of the angle unit.

module lh_step_recorder #(
  parameter int Depth = 64  // At least the steps of one rotation.
) (
  input  logic             clk_i,
  input  logic             rst_i,
  input  logic             record_i,      // High for a cycle before a new rotation's first step.
  input  logic             replay_i,      // High for a cycle to send the recorded steps again.
  input  logic             step_valid_i,  // High while step_i is a step. Never during a replay.
  input  lh_cordic::step_t step_i,
  output logic             step_valid_o,  // High while step_o is a step. There is no backpressure.
  output lh_cordic::step_t step_o
);
  localparam int Addr = $clog2(Depth);

  logic [Addr-1:0]  addr_q, last_addr_q;
  logic             replaying_q, replayed_valid_q;
  lh_cordic::step_t replayed;

  lh_ram #(.Width(lh_cordic::StepBits), .Depth(Depth)) u_steps (
    .clk_i,
    .write_i     (step_valid_i),
    .write_addr_i(addr_q),
    .write_data_i(step_i),
    .read_i      (replaying_q),
    .read_addr_i (addr_q),
    .read_data_o (replayed)
  );

  always_ff @(posedge clk_i) begin
    if (record_i || replay_i) addr_q <= '0;
    else if (step_valid_i || replaying_q) addr_q <= addr_q + Addr'(1);
    if (step_valid_i) last_addr_q <= addr_q;

    replaying_q      <= !rst_i && (replay_i || (replaying_q && addr_q != last_addr_q));
    replayed_valid_q <= !rst_i && replaying_q;
    step_valid_o     <= !rst_i && (replayed_valid_q || step_valid_i);
    step_o           <= replayed_valid_q ? replayed : step_i;
  end
endmodule
