// An asynchronous FIFO with Gray-coded pointers.

module crossing #(
  // 1: the reader sees a write before its data is stored, if its clock is the faster.
  parameter int Fault = 0,
  // It forbids a write while it is full, and a read while it is empty.
  parameter bit Strict = 1'b0
) (
  input  logic        write_clk,
  input  logic        write_rst,
  input  logic        write,
  output logic        full,
  input  logic [11:0] write_data,
  input  logic        read_clk,
  input  logic        read_rst_n,
  input  logic        read,
  output logic        empty,
  output logic [11:0] read_data
);
  logic [11:0] memory[8], late_data_q;
  logic [2:0]  late_address_q;
  logic        late_q;
  logic [3:0]  written_q, read_q, written_gray, read_gray;
  logic [7:0]  written_sync_q, read_sync_q;

  assign written_gray = written_q ^ (written_q >> 1);
  assign read_gray    = read_q ^ (read_q >> 1);
  assign full         = written_gray == (read_sync_q[7:4] ^ 4'b1100);
  assign empty        = read_gray == written_sync_q[7:4];
  assign read_data    = memory[read_q[2:0]];

  always_ff @(posedge write_clk) begin
    {late_q, late_address_q, late_data_q} <= {write && !full, written_q[2:0], write_data};
    if (Fault == 1 && late_q) memory[late_address_q] <= late_data_q;
    if (Fault != 1 && write && !full) memory[written_q[2:0]] <= write_data;
    if (Strict && !write_rst) assert (!(write && full));
    written_q   <= write_rst ? '0 : written_q + 4'(write && !full);
    read_sync_q <= write_rst ? '0 : {read_sync_q[3:0], read_gray};
  end

  always_ff @(posedge read_clk) begin
    if (Strict && read_rst_n) assert (!(read && empty));
    read_q         <= !read_rst_n ? '0 : read_q + 4'(read && !empty);
    written_sync_q <= !read_rst_n ? '0 : {written_sync_q[3:0], written_gray};
  end
endmodule
