// Broadcasts an angle unit's steps to the rotators, and keeps them to play again at full speed.

module lh_step_recorder #(
  parameter int Depth = 64
) (
  input  logic             clk_i,
  input  logic             rst_i,
  input  logic             record_i,
  input  logic             replay_i,
  input  logic             step_valid_i,
  input  lh_cordic::step_t step_i,
  output logic             step_valid_o,
  output lh_cordic::step_t step_o
);
  localparam int Addr = $clog2(Depth);

  logic [Addr-1:0]  index_q, last_q;
  logic             playing_q, played_q;
  lh_cordic::step_t played;

  lh_ram #(.Width(lh_cordic::StepBits), .Depth(Depth)) u_steps (
    .clk_i,
    .write_i     (step_valid_i),
    .write_addr_i(index_q),
    .write_data_i(step_i),
    .read_i      (playing_q),
    .read_addr_i (index_q),
    .read_data_o (played)
  );

  always_ff @(posedge clk_i) begin
    if (record_i || replay_i) index_q <= '0;
    else if (step_valid_i || playing_q) index_q <= index_q + Addr'(1);
    if (step_valid_i) last_q <= index_q;

    playing_q    <= !rst_i && (replay_i || (playing_q && index_q != last_q));
    played_q     <= !rst_i && playing_q;
    step_valid_o <= !rst_i && (played_q || step_valid_i);
    step_o       <= played_q ? played : step_i;
  end
endmodule
