// Normalises v * 2^e, where v is in two's complement with two integer bits, to a floating-point
// word {exponent, mantissa}. The mantissa has v's format, and a magnitude from 1/2 to 1. With s the
// count of v's redundant sign bits:
//
//   mantissa = (v << s) >>> 1    exponent = e + 1 - s
//
// The latency is two cycles, and the initiation interval is one.

module lh_word_normaliser #(
  parameter int Word = 16,     // Bits of a mantissa.
  parameter int Exponent = 16  // Bits of an exponent, in two's complement.
) (
  input  logic                     clk_i,
  input  logic [Word-1:0]          value_i,     // v
  input  logic [Exponent-1:0]      exponent_i,  // e
  output logic [Exponent+Word-1:0] word_o       // {exponent, mantissa}
);
  // s is at most Word - 1.
  localparam int Shift = $clog2(Word);
  // Zero's exponent starts from -2^(Exponent - 2). That is below any other word's, so zero never
  // decides an alignment, and it leaves room to subtract s.
  localparam logic [Exponent-1:0] ZeroExponent = {2'b11, (Exponent - 2)'(0)};

  function automatic logic [Shift-1:0] redundant_signs(input logic [Word-1:0] value);
    redundant_signs = Shift'(Word - 1);
    for (int i = 0; i < Word - 1; i++) begin
      if (value[i] != value[i+1]) redundant_signs = Shift'(Word - 2 - i);
    end
  endfunction

  logic [Word-1:0]     value_q;
  logic [Exponent-1:0] exponent_q;
  logic [Shift-1:0]    shift_q;

  always_ff @(posedge clk_i) begin
    value_q    <= value_i;
    shift_q    <= redundant_signs(value_i);
    exponent_q <= value_i == '0 ? ZeroExponent : exponent_i + Exponent'(1);

    word_o[Word-1:0]       <= $signed(value_q << shift_q) >>> 1;
    word_o[Word+:Exponent] <= exponent_q - Exponent'(shift_q);
  end
endmodule
