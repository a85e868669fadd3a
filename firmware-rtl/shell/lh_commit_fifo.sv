// A FIFO whose writer may place entries past the end and commit them later, or never.
// An entry reaches the output three cycles after its commit. Depth is a power of two.
// The writer keeps count of the entries, and never overfills it.

module lh_commit_fifo #(
  parameter  int Width = 8,
  parameter  int Depth = 2,
  localparam int Addr = $clog2(Depth)
) (
  input  logic             clk_i,
  input  logic             rst_i,
  // High to write an entry, write_offset_i places past the last one committed.
  input  logic             write_i,
  input  logic [Addr-1:0]  write_offset_i,
  input  logic [Width-1:0] write_data_i,
  // High to commit the next commit_count_i entries.
  input  logic             commit_i,
  input  logic [Addr:0]    commit_count_i,
  output logic             valid_o,
  input  logic             ready_i,
  output logic [Width-1:0] data_o
);
  logic [Addr:0]    end_q, next_q;
  logic [Width-1:0] fetched;
  logic             fetched_valid_q, output_free, fetch;

  assign output_free = !valid_o || ready_i;
  assign fetch       = next_q != end_q && (!fetched_valid_q || output_free);

  lh_ram #(.Width(Width), .Depth(Depth)) u_ram (
    .clk_i,
    .write_i,
    .write_addr_i(end_q[Addr-1:0] + write_offset_i),
    .write_data_i,
    .read_i      (fetch),
    .read_addr_i (next_q[Addr-1:0]),
    .read_data_o (fetched)
  );

  always_ff @(posedge clk_i) begin
    if (commit_i) end_q <= end_q + commit_count_i;
    if (fetch) next_q <= next_q + (Addr + 1)'(1);
    if (output_free) begin
      valid_o <= fetched_valid_q;
      data_o  <= fetched;
    end
    fetched_valid_q <= fetch || (fetched_valid_q && !output_free);

    if (rst_i) begin
      end_q           <= '0;
      next_q          <= '0;
      valid_o         <= 1'b0;
      fetched_valid_q <= 1'b0;
    end
  end
endmodule
