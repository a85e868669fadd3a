// Shifts a vector up until a part of it is at least a half, with its words read as fractions.
// The zero vector, which has no angle, becomes (1/2, 0).

module lh_vector_normaliser #(
  parameter int Word = 16
) (
  input  logic            clk_i,
  input  logic            load_i,
  // The words pass as they are.
  input  logic            keeps_i,
  input  logic [Word-1:0] x_i,
  input  logic [Word-1:0] y_i,
  output logic            busy_o,
  output logic [Word-1:0] x_o,
  output logic [Word-1:0] y_o
);
  localparam int Leap = 8;

  logic [Word/Leap:0] leaps_q;

  function automatic logic has_room(input logic [Leap:0] top);
    has_room = top == '0 || top == '1;
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      {x_o, y_o} <= {x_i, y_i};
      busy_o     <= !keeps_i;
      leaps_q    <= '0;
    end else if (busy_o) begin
      if (leaps_q[Word/Leap]) begin
        x_o[Word-2] <= 1'b1;
        busy_o      <= 1'b0;
      end else if (has_room(x_o[Word-1-:Leap+1]) && has_room(y_o[Word-1-:Leap+1])) begin
        {x_o, y_o} <= {x_o << Leap, y_o << Leap};
        leaps_q    <= {leaps_q[Word/Leap-1:0], 1'b1};
      end else if (x_o[Word-1] == x_o[Word-2] && y_o[Word-1] == y_o[Word-2]) begin
        {x_o, y_o} <= {x_o << 1, y_o << 1};
      end else begin
        busy_o <= 1'b0;
      end
    end
  end
endmodule
