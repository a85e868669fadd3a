// Works out where and how an instruction's result is rounded.

module lh_precision (
  input  logic                  clk_i,
  // High for a cycle as an instruction starts. The inputs below then hold until it ends.
  input  logic                  start_i,
  input  logic [7:0]            opcode_i,
  input  logic [20:0]           bits_i,
  input  logic [2:0]            mode_i,
  // The low bits of a's exponent, which give the length of its integer part or integer root.
  input  logic [22:0]           a_top_i,
  input  logic [15:0]           capacity_i,
  // High two cycles after start_i if a's magnitude is less than one.
  input  logic                  below_one_i,
  // High if the result is an integer, whose zero has no sign.
  output logic                  is_integer_o,
  // High, from two cycles after start_i, if the result may not be rounded at all.
  output logic                  must_fit_o,
  // The place asked for, two cycles after start_i; from the next cycle on, the place to use.
  output lh_seq_pkg::rounding_t rounding_o
);
  logic [2:1]  started_q;
  // One bit more than a precision, so that an integer too long for any register shows as such.
  logic [21:0] bits_q;

  always_ff @(posedge clk_i) begin
    started_q <= {started_q[1], start_i};

    if (start_i) begin
      rounding_o.mode <= opcode_i == lh_isa::IntegerRoot ? lh_isa::TowardZero : mode_i;
      case (opcode_i)
        lh_isa::Branch:      bits_q <= 22'd1;
        lh_isa::Integral:    bits_q <= a_top_i[21:0];
        lh_isa::IntegerRoot: bits_q <= a_top_i[22:1] + 22'(a_top_i[0]);
        lh_isa::Scale, lh_isa::Input, lh_isa::Quotient, lh_isa::Remainder: bits_q <= '0;
        default:             bits_q <= 22'(bits_i);
      endcase
      case (opcode_i)
        lh_isa::Branch, lh_isa::Scale, lh_isa::Input: is_integer_o <= 1'b0;
        lh_isa::Integral, lh_isa::IntegerRoot:        is_integer_o <= 1'b1;
        lh_isa::Quotient, lh_isa::Remainder:          is_integer_o <= 1'b1;
        default:                                      is_integer_o <= bits_i == '0;
      endcase
    end

    // With no precision, or more than the register holds, the result must fit as it is.
    if (started_q[1]) begin
      must_fit_o <= bits_q == '0 || bits_q > {1'b0, capacity_i, 5'b0};
      {rounding_o.last_word, rounding_o.last_bit} <= bits_q[20:0] - 21'd1;
    end

    if (started_q[2]) begin
      if (opcode_i == lh_isa::Integral && below_one_i) begin
        // Only the first bit is kept, which lh_operator moves to the units' place.
        must_fit_o <= 1'b0;
        rounding_o <= {16'd0, 5'd0, lh_isa::TowardZero};
      end else if (must_fit_o) begin
        rounding_o.last_word <= capacity_i - 16'd1;
        rounding_o.last_bit  <= 5'd31;
      end
    end
  end
endmodule
