// On-the-fly conversion of the digits -1, 0 and 1 to two's complement, modulo 2^Bits. It keeps the
// number so far and that less one, so a borrow never has to travel.

module lh_bit_converter #(
  parameter int Bits = 8
) (
  input  logic            clk_i,
  input  logic            clear_i,
  input  logic            valid_i,
  input  logic            zero_i,
  input  logic            negative_i,
  output logic [Bits-1:0] value_o
);
  logic [Bits-1:0] less_q;

  always_ff @(posedge clk_i) begin
    if (clear_i) begin
      value_o <= '0;
      less_q  <= '1;
    end else if (valid_i) begin
      value_o <= Bits'({!zero_i && negative_i ? less_q : value_o, !zero_i});
      less_q  <= Bits'({zero_i || negative_i ? less_q : value_o, zero_i});
    end
  end
endmodule
