// Aligns two floating-point words to the larger exponent, once, so that all the steps can be in
// fixed point. Whatever goes with them waits the same two cycles.

module lh_pair_aligner #(
  parameter int Word = 16,
  parameter int Exponent = 16,
  parameter int Along = 1
) (
  input  logic                     clk_i,
  input  logic                     rst_i,
  // y_i is an angle, and must stay as it is.
  input  logic                     keeps_i,
  input  logic [Exponent+Word-1:0] x_i,
  input  logic [Exponent+Word-1:0] y_i,
  input  logic [Along-1:0]         along_i,
  output logic [Word-1:0]          x_o,
  output logic [Word-1:0]          y_o,
  output logic [Exponent-1:0]      exponent_o,
  output logic [Along-1:0]         along_o
);
  localparam int Shift = $clog2(Word);

  logic signed [Exponent-1:0] x_exponent, y_exponent;
  logic signed [Word-1:0]     x_q, y_q;
  logic [Exponent-1:0]        exponent_q;
  logic [Shift-1:0]           x_shift_q, y_shift_q;
  logic [Along-1:0]           along_q;

  assign x_exponent = x_i[Word+:Exponent];
  assign y_exponent = y_i[Word+:Exponent];

  function automatic logic [Shift-1:0] shift_for(input logic [Exponent:0] gap);
    shift_for = gap[Exponent] ? '0 : gap[Exponent-1:Shift] != '0 ? '1 : gap[Shift-1:0];
  endfunction

  always_ff @(posedge clk_i) begin
    x_q        <= x_i[Word-1:0];
    y_q        <= y_i[Word-1:0];
    x_shift_q  <= shift_for((Exponent + 1)'(y_exponent) - (Exponent + 1)'(x_exponent));
    y_shift_q  <= keeps_i ? '0 : shift_for((Exponent + 1)'(x_exponent) - (Exponent + 1)'(y_exponent));
    exponent_q <= x_exponent > y_exponent ? x_exponent : y_exponent;
    along_q    <= rst_i ? '0 : along_i;

    x_o        <= x_q >>> x_shift_q;
    y_o        <= y_q >>> y_shift_q;
    exponent_o <= exponent_q;
    along_o    <= rst_i ? '0 : along_q;
  end
endmodule
