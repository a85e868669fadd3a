// A floating operand is a stream of digits and a head, which holds still from the first digit on.

package lh_float_pkg;
  localparam logic [1:0] Zero = 2'd0, Finite = 2'd1, OutOfRange = 2'd2, Nan = 2'd3;

  // A head is a kind and a 12-bit exponent. Between operand and result, exponents have 14 bits.
  function automatic logic [1:0] kind_of(input logic [13:0] head);
    kind_of = 2'(head >> 12);
  endfunction

  function automatic logic signed [13:0] exponent_of(input logic [13:0] head);
    exponent_of = 14'({head, head[11], head[11], head[11:0]});
  endfunction

  function automatic logic [13:0] head_of(input logic [1:0] kind, input logic [13:0] exponent);
    logic fits;
    fits    = exponent[13:11] == '0 || exponent[13:11] == '1;
    head_of = {kind == Finite && !fits ? OutOfRange : kind, exponent[11:0]};
  endfunction

  function automatic logic [1:0] sum_kind(input logic [1:0] x, input logic [1:0] y);
    sum_kind = x > y ? x : y;
  endfunction

  function automatic logic [1:0] product_kind(input logic [1:0] x, input logic [1:0] y);
    product_kind = sum_kind(x, y) == Finite && x != y ? Zero : sum_kind(x, y);
  endfunction

  function automatic logic [1:0] quotient_kind(input logic [1:0] x, input logic [1:0] y);
    quotient_kind = y == Zero ? Nan : product_kind(x, y);
  endfunction
endpackage
