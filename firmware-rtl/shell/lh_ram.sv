// A memory with one write port and one registered read port, in the form that becomes block RAM.
// It has no bypass logic: a read of an address in the cycle of its write gives an undefined word.

module lh_ram #(
  parameter int Width = 8,
  parameter int Depth = 2
) (
  input  logic                     clk_i,
  input  logic                     write_i,
  input  logic [$clog2(Depth)-1:0] write_addr_i,
  input  logic [Width-1:0]         write_data_i,
  input  logic                     read_i,
  input  logic [$clog2(Depth)-1:0] read_addr_i,
  output logic [Width-1:0]         read_data_o
);
  (* no_rw_check *) logic [Width-1:0] memory[Depth];

  always_ff @(posedge clk_i) begin
    if (read_i) read_data_o <= memory[read_addr_i];
`ifndef SYNTHESIS
    // Simulation corrupts that word, so that a design which leans on it fails there too.
    if (read_i && write_i && read_addr_i == write_addr_i) read_data_o <= ~memory[read_addr_i];
`endif
    if (write_i) memory[write_addr_i] <= write_data_i;
  end
endmodule
