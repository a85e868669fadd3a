// An async FIFO of 32 bytes between two clock domains. Only Gray-coded pointers cross, each through
// a two-flip-flop synchroniser. Both domains must be in reset together for a moment.

module lh_async_fifo (
  input  logic       write_clk_i,
  input  logic       write_rst_i,
  input  logic       push_i,
  input  logic [7:0] data_i,
  // High while there is room, with a margin of several bytes for those already on their way.
  output logic       room_o,
  input  logic       read_clk_i,
  input  logic       read_rst_i,
  output logic       valid_o,
  input  logic       ready_i,
  output logic [7:0] data_o
);
  localparam int Addr = 5;
  localparam int Margin = 8;

  function automatic logic [Addr:0] to_gray(input logic [Addr:0] count);
    to_gray = count ^ (count >> 1);
  endfunction

  function automatic logic [Addr:0] from_gray(input logic [Addr:0] gray);
    for (int i = 0; i <= Addr; i++) from_gray[i] = ^(gray >> i);
  endfunction

  logic [7:0]    memory[2**Addr];
  logic [Addr:0] written_q, written_gray_q, read_gray_meta_q, read_gray_seen_q;
  logic [Addr:0] read_q, read_gray_q, written_gray_meta_q, written_gray_seen_q;
  logic          stored;

  always_ff @(posedge write_clk_i) begin
    read_gray_meta_q <= read_gray_q;
    read_gray_seen_q <= read_gray_meta_q;
    room_o           <= written_q - from_gray(read_gray_seen_q) < (Addr + 1)'(2 ** Addr - Margin);
    if (push_i) begin
      memory[written_q[Addr-1:0]] <= data_i;
      written_q                   <= written_q + (Addr + 1)'(1);
      written_gray_q              <= to_gray(written_q + (Addr + 1)'(1));
    end
    if (write_rst_i) begin
      read_gray_meta_q <= '0;
      read_gray_seen_q <= '0;
      room_o           <= 1'b0;
      written_q        <= '0;
      written_gray_q   <= '0;
    end
  end

  assign stored = read_gray_q != written_gray_seen_q;

  always_ff @(posedge read_clk_i) begin
    written_gray_meta_q <= written_gray_q;
    written_gray_seen_q <= written_gray_meta_q;
    if (!valid_o || ready_i) begin
      valid_o <= stored;
      data_o  <= memory[read_q[Addr-1:0]];
      if (stored) begin
        read_q      <= read_q + (Addr + 1)'(1);
        read_gray_q <= to_gray(read_q + (Addr + 1)'(1));
      end
    end
    if (read_rst_i) begin
      written_gray_meta_q <= '0;
      written_gray_seen_q <= '0;
      valid_o             <= 1'b0;
      read_q              <= '0;
      read_gray_q         <= '0;
    end
  end
endmodule
