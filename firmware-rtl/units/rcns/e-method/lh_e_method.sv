// y = c + the sum of a[i] b[i], by the complex E-method. The operands are parallel, and each cycle
// gives a radix-2 digit, from -1 to 1, of each part of y. From w = c 2^-Scale and v[i] = b[i]:
//
//   d = S(w);        w    <- 2 (w - d + the sum of a[i] g[i] 2^-Scale)
//   g[i] = S(v[i]);  v[i] <- 2 (v[i] - g[i])
//
// The digits d make up y, from position -Scale to Precision. The selection function S takes each
// part alone: it gives 1 from 1/2 up, -1 below -1/2, and else 0. The residual w stays bounded if
// the magnitudes of all the parts of all the a[i] 2^-Scale add up to 3/16 at most.

module lh_e_method #(
  parameter  int Precision = 8,
  parameter  int Products = 1,
  parameter  int Scale = 4,
  localparam int WordBits = Precision + 2  // Two's complement, with a sign and an integer bit.
) (
  input  logic                              clk_i,
  input  logic                              clear_i,           // Loads b and c, and starts.
  input  logic [Products-1:0][WordBits-1:0] coefficient_re_i,  // a, which must hold still.
  input  logic [Products-1:0][WordBits-1:0] coefficient_im_i,
  input  logic [Products-1:0][WordBits-1:0] multiplier_re_i,   // b
  input  logic [Products-1:0][WordBits-1:0] multiplier_im_i,
  input  logic [WordBits-1:0]               addend_re_i,       // c
  input  logic [WordBits-1:0]               addend_im_i,
  output logic                              valid_o,
  output logic [1:0]                        re_digit_o,        // d, as {sign, magnitude}.
  output logic [1:0]                        im_digit_o
);
  localparam int IntegerBits = 3;                 // With the sign: a residual is below 4.
  localparam int EstimateBits = IntegerBits + 1;  // Selection also reads the bit of weight 1/2.
  localparam int VBits = IntegerBits + Precision;
  localparam int WBits = VBits + Scale;           // A word read with this point is scaled down.
  localparam int Steps = Scale + 1 + Precision;
  localparam int CountBits = $clog2(Steps + 1);

  typedef struct packed {logic negative, magnitude;} digit_t;

  function automatic digit_t selection(input logic [EstimateBits-1:0] estimate);
    selection = {estimate[EstimateBits-1], estimate != '0 && estimate != '1};
  endfunction

  function automatic logic [IntegerBits-1:0] value_of(input digit_t digit);
    value_of = {{(IntegerBits - 1){digit.negative && digit.magnitude}}, digit.magnitude};
  endfunction

  // The sum of words[i] digits[i]. A row is negated by inverting it and adding one.
  function automatic logic [WBits-1:0] dot(input logic [Products-1:0][WordBits-1:0] words,
                                           input logic [Products-1:0][1:0] digits);
    logic [WBits-1:0] row;
    digit_t           digit;
    dot = '0;
    for (int i = 0; i < Products; i++) begin
      digit = digits[i];
      row   = digit.magnitude ? WBits'($signed(words[i])) : '0;
      dot   = dot + (row ^ {WBits{digit.negative}}) + WBits'(digit.negative);
    end
  endfunction

  logic [Products-1:0][1:0] g_re, g_im;
  logic [WBits-1:0]         w_re_q, w_im_q;
  logic [CountBits-1:0]     steps_left_q;

  for (genvar i = 0; i < Products; i++) begin : g_multiplier
    logic [VBits-1:0] v_re_q, v_im_q;

    assign g_re[i] = selection(v_re_q[VBits-1-:EstimateBits]);
    assign g_im[i] = selection(v_im_q[VBits-1-:EstimateBits]);

    always_ff @(posedge clk_i) begin
      if (clear_i) begin
        v_re_q <= VBits'($signed(multiplier_re_i[i]));
        v_im_q <= VBits'($signed(multiplier_im_i[i]));
      end else if (valid_o) begin
        v_re_q <= (v_re_q - {value_of(g_re[i]), Precision'(0)}) << 1;
        v_im_q <= (v_im_q - {value_of(g_im[i]), Precision'(0)}) << 1;
      end
    end
  end

  assign re_digit_o = selection(w_re_q[WBits-1-:EstimateBits]);
  assign im_digit_o = selection(w_im_q[WBits-1-:EstimateBits]);
  assign valid_o    = steps_left_q != '0;

  always_ff @(posedge clk_i) begin
    if (clear_i) begin
      steps_left_q <= CountBits'(Steps);
      w_re_q       <= WBits'($signed(addend_re_i));
      w_im_q       <= WBits'($signed(addend_im_i));
    end else if (valid_o) begin
      steps_left_q <= steps_left_q - CountBits'(1);
      w_re_q <= (w_re_q - {value_of(re_digit_o), (Precision + Scale)'(0)}
                 + dot(coefficient_re_i, g_re) - dot(coefficient_im_i, g_im)) << 1;
      w_im_q <= (w_im_q - {value_of(im_digit_o), (Precision + Scale)'(0)}
                 + dot(coefficient_im_i, g_re) + dot(coefficient_re_i, g_im)) << 1;
    end
  end
endmodule
