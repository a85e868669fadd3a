// A plain first-in, first-out queue. The writer watches level_o and never overfills it.

module lh_fifo #(
  parameter  int Width = 8,
  parameter  int Depth = 2,
  localparam int Addr = $clog2(Depth)
) (
  input  logic             clk_i,
  input  logic             rst_i,
  input  logic             push_i,
  input  logic [Width-1:0] data_i,
  output logic [Addr:0]    level_o,
  output logic             valid_o,
  input  logic             ready_i,
  output logic [Width-1:0] data_o
);
  lh_queue #(.Width(Width), .Depth(Depth)) u_queue (
    .clk_i, .rst_i, .level_o, .valid_o, .ready_i, .data_o,
    .write_i       (push_i),
    .write_offset_i(Addr'(0)),
    .write_data_i  (data_i),
    .commit_i      (push_i),
    .commit_count_i((Addr + 1)'(1))
  );
endmodule
