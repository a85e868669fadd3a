// Shifts x and y left together until max(|x|, |y|) >= 1/2, reading each as a two's complement
// fraction in [-1, 1). The angle stays the same, and the selection function of redundant CORDIC
// needs that length. Each cycle shifts by Coarse bits or by one, so there is no barrel shifter.
// The zero vector, which has no angle, becomes (1/2, 0).

module lh_vector_normaliser #(
  parameter int Word = 16  // Bits of x and of y; more than Coarse.
) (
  input  logic            clk_i,
  input  logic            load_i,    // High to take x_i and y_i, and to start.
  input  logic            bypass_i,  // High with load_i to hold the words with no shift.
  input  logic [Word-1:0] x_i,       // The vector.
  input  logic [Word-1:0] y_i,
  output logic            busy_o,    // High from the cycle after load_i until the result is ready.
  output logic [Word-1:0] x_o,       // The result, which holds until the next load_i.
  output logic [Word-1:0] y_o
);
  // A vector takes about Word / Coarse + Coarse cycles at worst, which 8 makes least at 64 bits.
  localparam int Coarse = 8;
  // Only the zero vector has room for more coarse shifts than this.
  localparam int MaxCoarse = Word / Coarse;

  // The count of coarse shifts, as a thermometer code.
  logic [MaxCoarse:0] count_q;

  // Whether a word's top bits are its sign and Coarse copies of it.
  function automatic logic has_room(input logic [Coarse:0] top);
    has_room = top == '0 || top == '1;
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      {x_o, y_o} <= {x_i, y_i};
      busy_o     <= !bypass_i;
      count_q    <= '0;
    end else if (busy_o) begin
      if (count_q[MaxCoarse]) begin
        x_o[Word-2] <= 1'b1;  // The zero vector: x = 1/2.
        busy_o      <= 1'b0;
      end else if (has_room(x_o[Word-1-:Coarse+1]) && has_room(y_o[Word-1-:Coarse+1])) begin
        {x_o, y_o} <= {x_o << Coarse, y_o << Coarse};
        count_q    <= {count_q[MaxCoarse-1:0], 1'b1};
      end else if (x_o[Word-1] == x_o[Word-2] && y_o[Word-1] == y_o[Word-2]) begin
        {x_o, y_o} <= {x_o << 1, y_o << 1};
      end else begin
        busy_o <= 1'b0;
      end
    end
  end
endmodule
