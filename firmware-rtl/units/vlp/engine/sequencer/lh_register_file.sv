// The registers' words. Its block RAMs lie all over the chip, so every port has flip-flops of its
// own: a word comes three cycles after it is asked for, and is zero if none was.

module lh_register_file #(
  parameter  int Words = 1024,
  localparam int Addr = $clog2(Words)
) (
  input  logic        clk_i,
  input  logic        write_i,
  input  logic [15:0] write_addr_i,
  input  logic [31:0] write_word_i,
  input  logic        read_i,
  input  logic [15:0] read_addr_i,
  output logic [31:0] read_word_o
);
  logic            write_q, read_q, fetched_q;
  logic [Addr-1:0] write_addr_q, read_addr_q;
  logic [31:0]     write_word_q, fetched;

  // Addresses wrap round. The memory has at most 2^15 words.
  logic unused_addr;
  assign unused_addr = ^{write_addr_i[15:Addr], read_addr_i[15:Addr]};

  always_ff @(posedge clk_i) begin
    write_q      <= write_i;
    write_addr_q <= write_addr_i[Addr-1:0];
    write_word_q <= write_word_i;
    read_q       <= read_i;
    read_addr_q  <= read_addr_i[Addr-1:0];
    fetched_q    <= read_q;
    read_word_o  <= fetched_q ? fetched : '0;
  end

  lh_ram #(.Width(32), .Depth(Words)) u_ram (
    .clk_i,
    .write_i     (write_q),
    .write_addr_i(write_addr_q),
    .write_data_i(write_word_q),
    .read_i      (read_q),
    .read_addr_i (read_addr_q),
    .read_data_o (fetched)
  );
endmodule
