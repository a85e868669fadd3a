// A redundant binary number is two words of Wide bits, plus and then minus, and is their difference.

/** An adder with no carry chain. `doubled` is the expression that moves a word's bits up one place. */
export function adderFunction(doubled: (word: string) => string, more = ''): string {
  return `// Two rows of full adders. No carry goes further than two places.
  function automatic logic [2*Wide-1:0] added(input logic [2*Wide-1:0] a, input logic [2*Wide-1:0] b${more});
    logic [Wide-1:0] a_plus, a_minus, b_plus, b_minus, owed, carry;
    {a_plus, a_minus, b_plus, b_minus} = {a, b};
    owed  = a_plus ^ b_plus ^ a_minus;
    carry = ${doubled('(a_plus & b_plus) | (~a_minus & (a_plus | b_plus))')};
    added = {owed ^ b_minus ^ carry, ${doubled('(owed & b_minus) | (~carry & (owed | b_minus))')}};
  endfunction`;
}

/** Statements that leave the sum of `count` rows in rows[0], by a balanced tree. */
export function treeOf(count: number, more = ''): string {
  return `for (int span = 1; span < ${count}; span = 2 * span) begin
      for (int i = 0; i + span < ${count}; i = i + 2 * span) begin
        rows[2*Wide*i+:2*Wide] = added(rows[2*Wide*i+:2*Wide], rows[2*Wide*(i+span)+:2*Wide]${more});
      end
    end`;
}

export const NEGATED_FUNCTION = `function automatic logic [2*Wide-1:0] negated(input logic [2*Wide-1:0] value, input logic negative);
    negated = negative ? {value[Wide-1:0], value[2*Wide-1:Wide]} : value;
  endfunction`;
