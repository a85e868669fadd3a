// Rounds the result that the normaliser has just stored, in place, and gives its exponent.

module lh_rounder #(
  parameter int Addr = 10
) (
  input  logic               clk_i,
  input  logic               rst_i,
  input  logic               start_i,
  input  logic [Addr-1:0]    base_i,
  // Where the last kept bit is: in which word, and how far from that word's top.
  input  logic [15:0]        last_kept_i,
  input  logic [4:0]         last_bit_i,
  input  logic [2:0]         rounding_i,
  input  logic               negative_i,
  // The digits came from a shortened run, so the last few bits of the guard words are not sure.
  input  logic               approximate_i,
  input  logic signed [47:0] frame_top_i,
  input  logic [17:0]        leading_digits_i,
  input  logic [5:0]         leading_bits_i,
  input  logic [15:0]        words_i,
  input  logic [63:0]        tail_i,
  input  logic               beyond_i,
  output logic               read_o,
  output logic               write_o,
  output logic [Addr-1:0]    addr_o,
  output logic [31:0]        word_o,
  input  logic [31:0]        stored_i,
  output logic               done_o,
  // The guard bits cannot tell which way to round, or whether the result is exact.
  output logic               doubtful_o,
  output logic               inexact_o,
  output logic signed [47:0] top_o,
  output logic [15:0]        words_o
);
  typedef enum logic [3:0] {Idle, Examine, Decide, Add, Carry, Read, Fetch, Fetched, Load} state_e;

  state_e      state_q;
  logic [31:0] unit_q, kept_q;
  logic [63:0] below_half_q;
  logic        half_q, sticky_q, odd_q, carry_q;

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
        unit_q       <= 32'h8000_0000 >> last_bit_i;
        below_half_q <= 64'h3fff_ffff_ffff_ffff >> last_bit_i;
        top_o        <= frame_top_i - 48'({leading_digits_i, 5'b0});
        addr_o       <= base_i + Addr'(last_kept_i);
        state_q      <= Examine;
      end
      Examine: begin
        top_o      <= top_o - 48'(leading_bits_i);
        odd_q      <= (tail_i[63:32] & unit_q) != '0;
        half_q     <= (tail_i[62:31] & unit_q) != '0;
        sticky_q   <= (tail_i & below_half_q) != '0 || beyond_i;
        doubtful_o <= approximate_i && ((tail_i & below_half_q) == '0 || (~tail_i & below_half_q) == '0);
        kept_q     <= tail_i[63:32] & ~below_half_q[62:31];
        state_q    <= Decide;
      end
      Decide: begin
        inexact_o <= half_q || sticky_q;
        words_o   <= half_q || sticky_q ? last_kept_i + 16'd1 : words_i;
        if (!rounds_up(rounding_i, negative_i, half_q, sticky_q, odd_q)) unit_q <= '0;
        done_o  <= doubtful_o || !(half_q || sticky_q);
        state_q <= doubtful_o || !(half_q || sticky_q) ? Idle : Add;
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
        end else if (words_o == 16'd1) begin
          // All ones have become the next power of two.
          kept_q  <= 32'h8000_0000;
          unit_q  <= '0;
          top_o   <= top_o + 48'sd1;
          state_q <= Add;
        end else begin
          words_o <= words_o - 16'd1;
          addr_o  <= addr_o - Addr'(1);
          read_o  <= 1'b1;
          unit_q  <= 32'd1;
          state_q <= Read;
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
