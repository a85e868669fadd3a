// The port bundles of the program sequencer.
// An address or a length in words has 16 bits, as in a Declare instruction. A count of digits has
// 18, since it may be the sum of two lengths and some guard words. A count of bits has 5 more.
// Yosys takes a slice of a signed field as signed, so such a slice must never be widened.

package lh_seq_pkg;
  // A finite value is its sign, and its words read as a fraction in [1/2, 1), times 2^top.
  typedef struct packed {
    logic [1:0]         kind;      // Zero, Finite, Infinite or Nan
    logic               negative;
    logic signed [47:0] top;       // The exponent
    logic [15:0]        words;     // The length of the fraction
  } value_t;

  typedef struct packed {
    value_t      value;
    logic [15:0] base;  // The address of the fraction's first word
  } operand_t;

  // An instruction, with its registers looked up.
  typedef struct packed {
    logic [7:0]  opcode;
    logic [1:0]  sign_change;   // For Copy: bit 1 clears the sign, and then bit 0 negates
    logic [31:0] immediate;
    operand_t    a;
    operand_t    b;
    logic [15:0] target_base;   // The address of the target register
    logic [15:0] capacity;      // The number of words that the target register holds
    logic [15:0] scratch_base;  // The address of a Remainder's scratch register
  } instruction_t;

  // Where and how a result is rounded.
  typedef struct packed {
    logic [15:0] last_word;  // The index of the word that holds the last bit kept
    logic [4:0]  last_bit;   // That bit's distance from the top of its word
    logic [2:0]  mode;       // Nearest, TowardZero, Up, Down or Away
  } rounding_t;

  // The digits to read from one register: leading zero bits, its words, and then more zeros.
  typedef struct packed {
    logic [15:0] base;   // The address of the first word
    logic [15:0] words;  // The number of words to read
    logic [22:0] zeros;  // The number of leading zero bits
    logic [17:0] count;  // The number of digits in all
  } stream_t;

  // One pass of digits from the registers, through the engine or the adder, to a register.
  typedef struct packed {
    stream_t            x;
    stream_t            y;
    logic [17:0]        count;     // The number of result digits, as in source_t
    logic               negative;  // The sign and the exponent that go with them, as in frame_t
    logic signed [47:0] top;
  } plan_t;

  // The job that a pass gives the engine.
  typedef struct packed {
    logic [2:0]  operation;
    logic [17:0] x_length;
    logic [17:0] y_length;
    logic [17:0] precision;
  } engine_job_t;

  // Where the signed digits of a result come from. Exactly one from_ field is high.
  typedef struct packed {
    logic        from_engine;
    logic        from_adder;
    logic        from_link;
    logic [17:0] count;            // Digits to take; from the engine, those before the remainder
    logic        subtracts;        // The adder gives x - y
    logic        has_y;            // The adder has a y; without one it copies x
    logic        wants_remainder;  // The engine's remainder is the result, not just a sticky digit
  } source_t;

  // How to read those digits as a number.
  typedef struct packed {
    logic               negative;           // The result is the negative of the digits' value
    logic signed [47:0] top;                // The digits are a fraction of 2^top
    logic               approximate;        // A short run made them, so the last bits are unsure
    logic               last_only_borrows;  // The last is a remainder's sign, and is not stored
  } frame_t;

  // Where a result is stored.
  typedef struct packed {
    logic [15:0] base;           // The address of its first word
    logic [15:0] negative_base;  // The address to use instead if the digits' value is negative
    logic        discards;       // Only the sign is wanted, so nothing is stored
  } destination_t;

  // What the normaliser has found out about a result.
  typedef struct packed {
    logic [5:0]  leading_bits;  // Zeros before the first one; a borrow can leave 32 of them
    logic [15:0] words;         // Stored words, up to the last that is not zero
    logic [63:0] tail;          // The last word stored and the one after it
    logic        beyond;        // Some word after the tail is not zero
  } normalised_t;

  // What the rounder has made of a result.
  typedef struct packed {
    logic               doubtful;  // The guard bits cannot settle the rounding
    logic               inexact;   // Bits that are not zero were dropped
    logic signed [47:0] top;       // The exponent
    logic [15:0]        words;     // The length of the fraction, or 0 if the result is zero
  } rounded_t;
endpackage
