// Arithmetic on Fibonacci codes, a bit a cycle. A code is a sign bit s and then a body, whose bits
// weigh ..., 8, 5, 3, 2, 1. If B is the body's value, and M that of all ones, the code is worth
//
//   (-1)^s B in sign-magnitude;  B - s M in M's complement;  B - s (M + 1) in (M + 1)'s complement
//
// Binary carry rules do not hold, so the operands' weights are summed in two's complement. The sum
// is then encoded greedily from the top, which gives the minimum form: that with the fewest ones.
// The maximum form of B is the minimum form of M - B, inverted. A result that overflows is encoded
// as zeros.

module lh_fibonacci_coder #(
  parameter int                   CodeBits = 8,
  parameter int                   ValueBits = 8,         // For a sum of two codes, with its sign.
  parameter bit                   SignMagnitude = 1'b0,
  parameter bit                   PlusOne = 1'b0,        // (M + 1)'s complement, rather than M's.
  parameter logic [ValueBits-1:0] TopWeight = 21,        // Of the body's first and second bits.
  parameter logic [ValueBits-1:0] NextWeight = 13
) (
  input  logic                 clk_i,
  input  logic                 clear_i,        // Starts an operation, and reads value_i.
  input  logic [7:0]           operation_i,    // It must hold still.
  input  logic [ValueBits-1:0] value_i,        // What Encode encodes.
  input  logic                 valid_i,
  input  logic [1:0]           bits_i,         // {x, y}: a bit of each code, from the signs on.
  input  logic                 last_i,         // With valid_i: these are the codes' last bits.
  output logic                 valid_o,
  output logic                 bit_o,          // Of the result's code, from the sign on.
  output logic                 value_valid_o,  // From when the next two are ready, until clear_i.
  output logic [ValueBits-1:0] value_o,
  output logic                 overflow_o      // The result has no code.
);
  // Operation 1 gives x's minimum form, which needs no step of its own.
  localparam logic [7:0] Maximum = 8'd2, Negate = 8'd3, Add = 8'd4, Encode = 8'd5;

  // M, since the weights up to F(k) add up to F(k+2) - 2; and the magnitude of the least value.
  localparam logic signed [ValueBits-1:0] MaxValue = (TopWeight << 1) + NextWeight - ValueBits'(2);
  localparam logic signed [ValueBits-1:0] MaxNegative = MaxValue + ValueBits'(PlusOne);
  localparam int PositionBits = $clog2(CodeBits + 1);

  typedef enum logic [2:0] {Sum, ApplySign, FindBody, GiveSign, GiveBody, Done} state_e;

  // A bit's weight, or that negated by inverting it and adding one.
  function automatic logic [ValueBits-1:0] weighed(input logic one, input logic negative,
                                                   input logic [ValueBits-1:0] weight);
    weighed = ((one ? weight : '0) ^ {ValueBits{negative}}) + ValueBits'(negative);
  endfunction

  state_e                      state_q;
  logic signed [ValueBits-1:0] sum_q, remainder_q, weight_q, next_weight_q;
  logic [PositionBits-1:0]     position_q;  // Of the bit that is read or given. The sign is at 0.
  logic                        x, y, x_negative_q, y_negative_q, at_sign, fits;
  logic                        giving, given_q, bit_q, inverts;

  assign x       = bits_i[1] && operation_i != Encode;
  assign y       = bits_i[0] && operation_i == Add;
  assign at_sign = position_q == '0;
  assign fits    = remainder_q >= weight_q;
  assign giving  = state_q == GiveSign || state_q == GiveBody;

  // Where negation only inverts the sign or every bit, x's bits pass straight through.
  assign inverts       = operation_i == Negate && !PlusOne;
  assign valid_o       = inverts ? valid_i : given_q;
  assign bit_o         = inverts ? x ^ (at_sign || !SignMagnitude) : bit_q;
  assign value_valid_o = state_q == GiveBody || state_q == Done;
  assign value_o       = sum_q;

  always_ff @(posedge clk_i) begin
    given_q <= giving;
    // The weights run down the series: F(k-2) = F(k) - F(k-1).
    if (valid_i || giving) begin
      position_q    <= position_q + PositionBits'(1);
      weight_q      <= at_sign ? TopWeight : next_weight_q;
      next_weight_q <= at_sign ? NextWeight : weight_q - next_weight_q;
    end

    case (state_q)
      Sum: if (valid_i) begin
        if (!SignMagnitude) begin
          sum_q <= sum_q + weighed(x, at_sign, at_sign ? MaxNegative : weight_q)
                         + weighed(y, at_sign, at_sign ? MaxNegative : weight_q);
        end else if (at_sign) begin
          x_negative_q <= x;
          y_negative_q <= y;
        end else begin
          sum_q <= sum_q + weighed(x, x_negative_q, weight_q) + weighed(y, y_negative_q, weight_q);
        end
        if (last_i) state_q <= ApplySign;
      end
      ApplySign: begin
        if (operation_i == Negate) sum_q <= -sum_q;
        position_q <= '0;
        state_q    <= FindBody;
      end
      FindBody: begin
        overflow_o  <= sum_q > MaxValue || sum_q < -MaxNegative;
        remainder_q <= sum_q >= 0 ? sum_q : SignMagnitude ? -sum_q : sum_q + MaxNegative;
        state_q     <= GiveSign;
      end
      GiveSign: begin
        if (operation_i == Maximum) remainder_q <= MaxValue - remainder_q;
        bit_q   <= sum_q < 0 && !overflow_o;
        state_q <= GiveBody;
      end
      GiveBody: begin
        if (fits) remainder_q <= remainder_q - weight_q;
        bit_q <= fits != (operation_i == Maximum) && !overflow_o;
        if (position_q == PositionBits'(CodeBits - 1)) state_q <= Done;
      end
      default: ;
    endcase

    if (clear_i) begin
      state_q    <= Sum;
      sum_q      <= operation_i == Encode ? value_i : '0;
      position_q <= '0;
      given_q    <= 1'b0;
    end
  end
endmodule
