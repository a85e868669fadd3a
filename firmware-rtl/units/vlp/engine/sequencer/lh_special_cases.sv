// Settles the instructions that need no digits: those on zeros, infinities and NaNs, as IEEE 754
// has them, and those that must fail. It is combinational.

module lh_special_cases (
  input  logic [7:0] opcode_i,
  input  logic [1:0] a_kind_i,
  input  logic       a_negative_i,
  // For Subtract and Branch, b comes negated.
  input  logic [1:0] b_kind_i,
  input  logic       b_negative_i,
  // High if the rounding is towards minus infinity.
  input  logic       rounds_down_i,
  // High if a's magnitude is less than one.
  input  logic       below_one_i,
  // High if either exponent is too large for an integer division.
  input  logic       too_long_i,
  // Anything but Done is a failure.
  output logic [2:0] status_o,
  // The result's kind. Finite means that its digits have yet to be worked out.
  output logic [1:0] kind_o,
  output logic       negative_o
);
  logic a_zero, b_zero, a_infinite, b_infinite, any_nan, signs_differ;

  assign a_zero       = a_kind_i == lh_isa::Zero;
  assign b_zero       = b_kind_i == lh_isa::Zero;
  assign a_infinite   = a_kind_i == lh_isa::Infinite;
  assign b_infinite   = b_kind_i == lh_isa::Infinite;
  assign any_nan      = a_kind_i == lh_isa::Nan || b_kind_i == lh_isa::Nan;
  assign signs_differ = a_negative_i != b_negative_i;

  always_comb begin
    status_o   = lh_isa::Done;
    kind_o     = lh_isa::Finite;
    negative_o = a_negative_i;

    case (opcode_i)
      lh_isa::Add, lh_isa::Subtract, lh_isa::Branch: begin
        if (any_nan) begin
          kind_o = lh_isa::Nan;
        end else if (a_infinite && b_infinite && signs_differ) begin
          // Like infinities compare as equal, though their difference is no number.
          kind_o     = opcode_i == lh_isa::Branch ? lh_isa::Zero : lh_isa::Nan;
          negative_o = 1'b0;
        end else if (a_infinite || b_infinite) begin
          kind_o = lh_isa::Infinite;
          if (!a_infinite) negative_o = b_negative_i;
        end else if (a_zero && b_zero) begin
          kind_o = lh_isa::Zero;
          if (signs_differ) negative_o = rounds_down_i;
        end
      end

      lh_isa::Copy, lh_isa::Scale, lh_isa::Input: kind_o = a_kind_i;

      lh_isa::Integral: begin
        if (a_kind_i[1]) status_o = lh_isa::NotFinite;
        if (a_zero || (below_one_i && !(a_negative_i && rounds_down_i))) kind_o = lh_isa::Zero;
      end

      lh_isa::Multiply: begin
        negative_o = signs_differ;
        if (any_nan || ((a_zero || b_zero) && (a_infinite || b_infinite))) kind_o = lh_isa::Nan;
        else if (a_zero || b_zero) kind_o = lh_isa::Zero;
        else if (a_infinite || b_infinite) kind_o = lh_isa::Infinite;
      end

      lh_isa::Divide: begin
        negative_o = signs_differ;
        if (any_nan || (a_zero && b_zero) || (a_infinite && b_infinite)) kind_o = lh_isa::Nan;
        else if (a_infinite || b_zero) kind_o = lh_isa::Infinite;
        else if (a_zero || b_infinite) kind_o = lh_isa::Zero;
      end

      lh_isa::Root, lh_isa::IntegerRoot: begin
        if (!a_negative_i || a_zero) kind_o = a_kind_i;
        else if (opcode_i == lh_isa::Root) kind_o = lh_isa::Nan;
        else status_o = lh_isa::NegativeRoot;
      end

      lh_isa::Quotient, lh_isa::Remainder: begin
        if (b_zero) status_o = lh_isa::DivisionByZero;
        else if (a_kind_i[1] || b_kind_i[1]) status_o = lh_isa::NotFinite;
        else if (a_zero) kind_o = lh_isa::Zero;
        else if (too_long_i) status_o = lh_isa::TooLong;
      end

      default: status_o = lh_isa::BadProgram;
    endcase
  end
endmodule
