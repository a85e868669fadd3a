// Functions rather than modules, so that an emulator spends nothing on an idle unit.
// The module that holds them declares Wide and Shift.

export const CARRY_SAVE_FUNCTIONS = `// A carry-save number is {sum, carry}, and its value is sum + carry modulo 2^Wide.

  // An arithmetic right shift. Both words may have wrapped round, and then their top bits are equal
  // and are not the signs to extend. Given a spare integer bit, the next bit of each word is.
  function automatic logic [2*Wide-1:0] shifted(input logic [2*Wide-1:0] value,
                                                input logic [Shift-1:0] by);
    logic signed [Wide-1:0] sum, carry;
    {sum, carry} = value;
    if (sum[Wide-1] == carry[Wide-1]) {sum[Wide-1], carry[Wide-1]} = {sum[Wide-2], carry[Wide-2]};
    shifted = {sum >>> by, carry >>> by};
  endfunction

  // A 3:2 compressor: in0 + in1 + in2 + carry_in, in carry-save form.
  function automatic logic [2*Wide-1:0] compressed(input logic [Wide-1:0] in0, in1, in2,
                                                   input logic carry_in);
    logic unused_carry_out;
    {unused_carry_out, compressed[Wide-1:1]} = (in0 & in1) | (in2 & (in0 ^ in1));
    compressed[0]          = carry_in;
    compressed[Wide+:Wide] = in0 ^ in1 ^ in2;
  endfunction

  // A 4:2 adder: value + sigma * term. To negate the term, it inverts both words and adds two.
  function automatic logic [2*Wide-1:0] added(input logic [2*Wide-1:0] value, term,
                                              input logic zero, negative);
    logic [Wide-1:0] sum, carry, term_sum, term_carry;
    {term_sum, term_carry} = zero ? '0 : negative ? ~term : term;
    {sum, carry} = compressed(value[Wide+:Wide], value[0+:Wide], term_sum, negative && !zero);
    added = compressed(sum, carry, term_carry, negative && !zero);
  endfunction`;
