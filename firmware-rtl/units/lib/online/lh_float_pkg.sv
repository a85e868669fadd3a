// A floating operand is a stream of digits and an exponent field, {kind, exponent}. The field holds
// still from the first digit on. A finite operand is its digits, as a fraction, times r^exponent.

package lh_float_pkg;
  localparam int KindBits = 2;
  localparam int ExponentBits = 12;
  localparam int FieldBits = KindBits + ExponentBits;
  // An exponent inside an operator: one more bit holds the sum of two, and another the shift that
  // normalises the result.
  localparam int WideBits = ExponentBits + 2;

  // In order of precedence: a result takes the higher of its operands' faults.
  localparam logic [KindBits-1:0] Zero = 2'd0, Finite = 2'd1, OutOfRange = 2'd2, Nan = 2'd3;

  function automatic logic [KindBits-1:0] kind_of(input logic [FieldBits-1:0] field);
    logic [ExponentBits-1:0] unused_exponent;
    {kind_of, unused_exponent} = field;
  endfunction

  function automatic logic signed [WideBits-1:0] exponent_of(input logic [FieldBits-1:0] field);
    logic [KindBits-1:0]     unused_kind;
    logic [ExponentBits-1:0] exponent;
    {unused_kind, exponent} = field;
    exponent_of = {{(WideBits - ExponentBits){exponent[ExponentBits-1]}}, exponent};
  endfunction

  // A finite number whose exponent does not fit the field becomes OutOfRange.
  function automatic logic [FieldBits-1:0] field_of(
    input logic [KindBits-1:0] kind, input logic [WideBits-1:0] exponent
  );
    logic fits;
    fits = exponent[WideBits-1:ExponentBits-1] == '0 || exponent[WideBits-1:ExponentBits-1] == '1;
    field_of = {kind == Finite && !fits ? OutOfRange : kind, exponent[ExponentBits-1:0]};
  endfunction

  function automatic logic [KindBits-1:0] sum_kind(input logic [KindBits-1:0] x, y);
    sum_kind = x > y ? x : y;
  endfunction

  function automatic logic [KindBits-1:0] product_kind(input logic [KindBits-1:0] x, y);
    product_kind = sum_kind(x, y) == Finite && x != y ? Zero : sum_kind(x, y);
  endfunction

  function automatic logic [KindBits-1:0] quotient_kind(input logic [KindBits-1:0] x, y);
    quotient_kind = y == Zero ? Nan : product_kind(x, y);
  endfunction
endpackage
