// An IEEE 754 multiplier in three stages: multiply, align, round. It rounds to nearest with ties to
// even, has subnormal operands and results, and gives the positive quiet NaN for any NaN.

module float_multiplier #(
  parameter int ExponentBits = 8,
  parameter int FractionBits = 23,
  // 1: ties go away from zero. 2: a subnormal result loses its sticky bit.
  parameter int Fault = 0
) (
  input  logic                               clk,
  input  logic                               rst,
  input  logic                               in_valid,
  input  logic [ExponentBits+FractionBits:0] a,
  input  logic [ExponentBits+FractionBits:0] b,
  output logic                               out_valid,
  output logic [ExponentBits+FractionBits:0] product
);
  localparam int SignBit     = ExponentBits + FractionBits;
  localparam int Precision   = FractionBits + 1;
  localparam int ProductBits = 2 * Precision;
  localparam int Bias        = 2 ** (ExponentBits - 1) - 1;
  // One bit more for the sum of two exponents, and one for its sign.
  localparam int ScaleBits   = ExponentBits + 2;

  localparam logic [ExponentBits-1:0] MaxField = '1;
  localparam logic [SignBit-1:0]      Infinity = {MaxField, FractionBits'(0)};
  localparam logic [SignBit:0]        QuietNan = {1'b0, MaxField, 1'b1, (FractionBits - 1)'(0)};

  function automatic logic [ScaleBits-1:0] leading_zeros(input logic [ProductBits-1:0] value);
    leading_zeros = ScaleBits'(ProductBits);
    for (int i = 0; i < ProductBits; i++) begin
      if (value[i]) leading_zeros = ScaleBits'(ProductBits - 1 - i);
    end
  endfunction

  // Stage 1: multiply the significands. A subnormal has no hidden bit, and the exponent of field 1.
  logic [SignBit-1:0]      a_magnitude, b_magnitude;
  logic [ExponentBits-1:0] a_field, b_field;
  logic [Precision-1:0]    a_significand, b_significand;
  logic                    any_zero, any_infinite, any_nan;

  assign a_magnitude   = a[SignBit-1:0];
  assign b_magnitude   = b[SignBit-1:0];
  assign a_field       = a[SignBit-1:FractionBits];
  assign b_field       = b[SignBit-1:FractionBits];
  assign a_significand = {a_field != '0, a[FractionBits-1:0]};
  assign b_significand = {b_field != '0, b[FractionBits-1:0]};
  assign any_zero      = a_magnitude == '0 || b_magnitude == '0;
  assign any_infinite  = a_magnitude == Infinity || b_magnitude == Infinity;
  assign any_nan       = a_magnitude > Infinity || b_magnitude > Infinity;

  // Bit i of each of these belongs to stage i + 1.
  logic [2:0]             valid_q;
  logic [1:0]             negative_q, infinite_q, nan_q;
  logic [ProductBits-1:0] exact_q;
  // How far exact_q can go left before its top bit has the least normal exponent. Two's complement.
  logic [ScaleBits-1:0]   headroom_q;

  always_ff @(posedge clk) begin
    valid_q    <= rst ? '0 : {valid_q[1:0], in_valid};
    negative_q <= {negative_q[0], a[SignBit] ^ b[SignBit]};
    infinite_q <= {infinite_q[0], any_infinite};
    nan_q      <= {nan_q[0], any_nan || (any_zero && any_infinite)};
    exact_q    <= ProductBits'(a_significand) * ProductBits'(b_significand);
    headroom_q <= ScaleBits'(a_field) + ScaleBits'(a_field == '0)
                + ScaleBits'(b_field) + ScaleBits'(b_field == '0) - ScaleBits'(Bias);
  end

  // Stage 2: normalise as far as the headroom allows, or denormalise if that is negative.
  logic [ScaleBits-1:0]   zeros, left_shift, right_shift;
  logic [ProductBits-1:0] aligned;
  logic                   underflows, normal, shifted_out;

  assign zeros       = leading_zeros(exact_q);
  assign underflows  = headroom_q[ScaleBits-1];
  assign left_shift  = underflows ? '0 : zeros < headroom_q ? zeros : headroom_q;
  assign right_shift = underflows ? -headroom_q : '0;
  assign aligned     = (exact_q << left_shift) >> right_shift;
  assign shifted_out = (exact_q & ~({ProductBits{1'b1}} << right_shift)) != '0;
  assign normal      = aligned[ProductBits-1];

  logic [ScaleBits-1:0]    field_q;
  logic [FractionBits-1:0] fraction_q;
  logic                    guard_q, sticky_q;

  always_ff @(posedge clk) begin
    field_q    <= normal ? headroom_q - left_shift + ScaleBits'(1) : '0;
    fraction_q <= aligned[ProductBits-2:Precision];
    guard_q    <= aligned[Precision-1];
    sticky_q   <= (aligned[Precision-2:0] != '0 || shifted_out) && (normal || Fault != 2);
  end

  // Stage 3: round. A carry out of the fraction raises the exponent field, at most to infinity's.
  logic               round_up, overflows;
  logic [SignBit-1:0] rounded;

  assign round_up  = guard_q && (sticky_q || fraction_q[0] || Fault == 1);
  assign rounded   = {field_q[ExponentBits-1:0], fraction_q} + SignBit'(round_up);
  assign overflows = field_q >= ScaleBits'(MaxField);
  assign out_valid = valid_q[2];

  always_ff @(posedge clk) begin
    if (nan_q[1]) product <= QuietNan;
    else product <= {negative_q[1], infinite_q[1] || overflows ? Infinity : rounded};
  end
endmodule
