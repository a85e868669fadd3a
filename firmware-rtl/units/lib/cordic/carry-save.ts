// Functions rather than modules, so that an emulator spends nothing on a unit at rest.
// The module that holds them declares Wide and Shift. A pair is its sum word and then its carry word.

export const CARRY_SAVE_FUNCTIONS = `// A pair's two words may have wrapped round together, and then neither shows the sign to extend.
  // With a spare integer bit, the next bit of each word does.
  function automatic logic [2*Wide-1:0] shifted(input logic [2*Wide-1:0] pair, input logic [Shift-1:0] by);
    logic signed [Wide-1:0] sum, carry;
    {sum, carry} = pair;
    if (sum[Wide-1] == carry[Wide-1]) {sum[Wide-1], carry[Wide-1]} = {sum[Wide-2], carry[Wide-2]};
    shifted = {sum >>> by, carry >>> by};
  endfunction

  function automatic logic [2*Wide-1:0] compressed(input logic [Wide-1:0] a, input logic [Wide-1:0] b,
                                                   input logic [Wide-1:0] c, input logic carry_in);
    compressed = {a ^ b ^ c, Wide'({(a & b) | (c & (a ^ b)), carry_in})};
  endfunction

  // pair + term, pair - term or pair alone. Negating a pair inverts both words, and adds two.
  function automatic logic [2*Wide-1:0] added(input logic [2*Wide-1:0] pair, input logic [2*Wide-1:0] term,
                                              input logic zero, input logic negative);
    logic [Wide-1:0] sum, carry, first, second;
    {first, second} = zero ? '0 : negative ? ~term : term;
    {sum, carry}    = compressed(pair[2*Wide-1:Wide], pair[Wide-1:0], first, negative && !zero);
    added           = compressed(sum, carry, second, negative && !zero);
  endfunction`;
