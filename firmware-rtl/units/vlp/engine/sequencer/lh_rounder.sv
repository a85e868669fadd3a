// Rounds the result that the normaliser has just stored, in place, and gives its exponent.

module lh_rounder (
  input  logic                    clk_i,
  input  logic                    rst_i,
  // High for a cycle to start. The inputs below hold until done_o.
  input  logic                    start_i,
  input  logic [15:0]             base_i,
  input  lh_seq_pkg::rounding_t   rounding_i,
  // High if the result is negative.
  input  logic                    negative_i,
  // High if the digits came from a short run, so that the last few guard bits are unsure.
  input  logic                    approximate_i,
  // The exponent that the result would have with no leading zeros, and its leading zero digits.
  input  logic signed [47:0]      frame_top_i,
  input  logic [17:0]             leading_digits_i,
  input  lh_seq_pkg::normalised_t normalised_i,
  // The register memory, through which a carry ripples. A word comes three cycles after read_o.
  output logic                    read_o,
  output logic                    write_o,
  output logic [15:0]             addr_o,
  output logic [31:0]             word_o,
  input  logic [31:0]             stored_i,
  // High for a cycle when the result is rounded. rounded_o then holds.
  output logic                    done_o,
  output lh_seq_pkg::rounded_t    rounded_o
);
  typedef enum logic [3:0] {Idle, Examine, Decide, Add, Carry, Read, Fetch, Fetched, Load} state_e;

  state_e      state_q;
  logic [31:0] unit_q, kept_q;
  logic [63:0] below_half_q, tail;
  // All the leading zero bits: a count of bits, and a carry.
  logic [23:0] leading_q;
  logic        half_q, sticky_q, odd_q, carry_q;

  assign tail = normalised_i.tail;

  function automatic logic rounds_up(input logic [2:0] mode, input logic negative, input logic half,
                                     input logic sticky, input logic odd);
    case (mode)
      lh_isa::Nearest: rounds_up = half && (sticky || odd);
      lh_isa::Up:      rounds_up = (half || sticky) && !negative;
      lh_isa::Down:    rounds_up = (half || sticky) && negative;
      lh_isa::Away:    rounds_up = half || sticky;
      default:         rounds_up = 1'b0;
    endcase
  endfunction

  always_ff @(posedge clk_i) begin
    read_o  <= 1'b0;
    write_o <= 1'b0;
    done_o  <= 1'b0;
    case (state_q)
      Idle: if (start_i) begin
        unit_q        <= 32'h8000_0000 >> rounding_i.last_bit;
        below_half_q  <= 64'h3fff_ffff_ffff_ffff >> rounding_i.last_bit;
        rounded_o.top <= frame_top_i;
        leading_q     <= 24'({leading_digits_i, 5'b0}) + 24'(normalised_i.leading_bits);
        addr_o        <= base_i + rounding_i.last_word;
        state_q       <= Examine;
      end
      Examine: begin
        rounded_o.top <= rounded_o.top - 48'(leading_q);
        odd_q         <= (tail[63:32] & unit_q) != '0;
        half_q        <= (tail[62:31] & unit_q) != '0;
        sticky_q      <= (tail & below_half_q) != '0 || normalised_i.beyond;
        kept_q        <= tail[63:32] & ~below_half_q[62:31];
        state_q       <= Decide;

        rounded_o.doubtful <= approximate_i
                           && ((tail & below_half_q) == '0 || (~tail & below_half_q) == '0);
      end
      Decide: begin
        rounded_o.inexact <= half_q || sticky_q;
        rounded_o.words   <= half_q || sticky_q ? rounding_i.last_word + 16'd1 : normalised_i.words;
        if (!rounds_up(rounding_i.mode, negative_i, half_q, sticky_q, odd_q)) unit_q <= '0;
        done_o  <= rounded_o.doubtful || !(half_q || sticky_q);
        state_q <= rounded_o.doubtful || !(half_q || sticky_q) ? Idle : Add;
      end
      Add: begin
        {carry_q, word_o} <= {1'b0, kept_q} + {1'b0, unit_q};
        write_o           <= 1'b1;
        state_q           <= Carry;
      end
      Carry: begin
        if (!carry_q) begin
          done_o  <= 1'b1;
          state_q <= Idle;
        end else if (rounded_o.words == 16'd1) begin
          // All ones have become the next power of two.
          kept_q        <= 32'h8000_0000;
          unit_q        <= '0;
          rounded_o.top <= rounded_o.top + 48'sd1;
          state_q       <= Add;
        end else begin
          rounded_o.words <= rounded_o.words - 16'd1;
          addr_o          <= addr_o - 16'd1;
          read_o          <= 1'b1;
          unit_q          <= 32'd1;
          state_q         <= Read;
        end
      end
      Read:    state_q <= Fetch;
      Fetch:   state_q <= Fetched;
      Fetched: state_q <= Load;
      default: begin
        kept_q  <= stored_i;
        state_q <= Add;
      end
    endcase
    if (rst_i) state_q <= Idle;
  end
endmodule
