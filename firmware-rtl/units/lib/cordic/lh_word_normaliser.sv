// Turns a fixed-point result below 2 back into a floating-point word, whose mantissa is from a half
// to 1 in size. It takes two cycles. Zero gets an exponent below any other.

module lh_word_normaliser #(
  parameter int Word = 16,
  parameter int Exponent = 16
) (
  input  logic                     clk_i,
  input  logic [Word-1:0]          value_i,
  input  logic [Exponent-1:0]      exponent_i,
  output logic [Exponent+Word-1:0] word_o
);
  localparam int Shift = $clog2(Word);

  function automatic logic [Shift-1:0] spare_bits(input logic [Word-1:0] value);
    spare_bits = Shift'(Word - 1);
    for (int i = 0; i < Word - 1; i++) if (value[i] != value[i+1]) spare_bits = Shift'(Word - 2 - i);
  endfunction

  logic [Word-1:0]     value_q;
  logic [Exponent-1:0] exponent_q;
  logic [Shift-1:0]    spare_q;

  always_ff @(posedge clk_i) begin
    value_q    <= value_i;
    spare_q    <= spare_bits(value_i);
    exponent_q <= value_i == '0 ? {2'b11, (Exponent - 2)'(0)} : exponent_i + Exponent'(1);

    word_o[Word-1:0]       <= $signed(value_q << spare_q) >>> 1;
    word_o[Word+:Exponent] <= exponent_q - Exponent'(spare_q);
  end
endmodule
