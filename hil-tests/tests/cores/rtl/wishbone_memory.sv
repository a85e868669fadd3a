// Sixteen words on Wishbone, by word addresses. Any other address is an error.

module wishbone_memory #(
  // With pipelined cycles, it stalls every other one.
  parameter bit Pipelined = 1'b0,
  // 1: it writes with no strobe. 2: two addresses are one word.
  parameter int Fault = 0
) (
  input  logic        clk_i,
  input  logic        rst_i,
  input  logic        cyc_i,
  input  logic        stb_i,
  input  logic        we_i,
  input  logic [4:0]  adr_i,
  input  logic [1:0]  sel_i,
  input  logic [15:0] dat_i,
  output logic [15:0] dat_o,
  output logic        ack_o,
  output logic        err_o,
  output logic        stall_o
);
  logic [15:0] memory[16];
  logic [3:0]  word;
  logic        takes;

  assign takes = cyc_i && stb_i && (Pipelined ? !stall_o : !ack_o && !err_o);
  assign word  = Fault == 2 && adr_i == 5'd13 ? 4'd5 : adr_i[3:0];

  always_ff @(posedge clk_i) begin
    stall_o <= !rst_i && !stall_o;
    ack_o   <= !rst_i && takes && !adr_i[4];
    err_o   <= !rst_i && takes && adr_i[4];
    dat_o   <= memory[word];
    for (int i = 0; i < 2; i++) begin
      if ((takes || Fault == 1) && we_i && sel_i[i] && !adr_i[4]) memory[word][8*i+:8] <= dat_i[8*i+:8];
    end
  end
endmodule
