/** The commands of a CORDIC_ROWS job. docs/cordic.md says what each one does. */
export const RowCommand = { Load: 1, Store: 2, Givens: 3, Turn: 4 } as const;

/** The command's code, and then `a`, `b`, `count` and `stride` in two bytes each. */
export const COMMAND_BYTES = 9;

/** A word has this many fraction bits beyond the unit's width, and two bits above its point. */
export const EXTRA_ITERATIONS = 4;
export const INTEGER_BITS = 2;
/** In the floating-point variants, a word starts with an exponent of this many bits. */
export const WORD_EXPONENT_BITS = 16;

export const WIDEST_CORDIC = 256;
