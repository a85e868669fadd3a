// A FIFO in one clock domain. The writer watches level_o and never overfills it.

module lh_fifo #(
  parameter  int Width = 8,
  parameter  int Depth = 2,
  localparam int Addr = $clog2(Depth)
) (
  input  logic             clk_i,
  input  logic             rst_i,
  input  logic             push_i,
  input  logic [Width-1:0] data_i,
  // Entries not yet taken. It falls a cycle late, which keeps ready_i off its adder.
  output logic [Addr:0]    level_o,
  output logic             valid_o,
  input  logic             ready_i,
  output logic [Width-1:0] data_o
);
  lh_commit_fifo #(.Width(Width), .Depth(Depth)) u_fifo (
    .clk_i, .rst_i, .valid_o, .ready_i, .data_o,
    .write_i       (push_i),
    .write_offset_i(Addr'(0)),
    .write_data_i  (data_i),
    .commit_i      (push_i),
    .commit_count_i((Addr + 1)'(1))
  );

  logic taken_q;

  always_ff @(posedge clk_i) begin
    taken_q <= !rst_i && valid_o && ready_i;
    // push_i may come late in the cycle, so it drives only the enable, and not the adder.
    if (push_i != taken_q) level_o <= level_o + {{Addr{taken_q}}, 1'b1};
    if (rst_i) level_o <= '0;
  end
endmodule
