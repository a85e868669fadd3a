// Opens and shuts four gates at random, to try a unit's streams under stalls. Calm and stormy
// spells alternate, so there are back-to-back transfers as well as long gaps.
// With Seed 0 every gate stays open and the module costs nothing.

module lh_throttle #(
  parameter int Seed = 0
) (
  input  logic       clk_i,
  input  logic       rst_i,
  // A transfer is on offer through this gate, so the gate must not shut.
  input  logic [3:0] offered_i,
  output logic [3:0] open_o
);
  logic [31:0] random_q;
  logic [3:0]  stormy_q, open_q;

  function automatic logic [31:0] xorshift(input logic [31:0] state);
    logic [31:0] mixed;
    mixed    = state ^ (state << 13);
    mixed    = mixed ^ (mixed >> 17);
    xorshift = mixed ^ (mixed << 5);
  endfunction

  assign open_o = Seed == 0 ? '1 : open_q;

  always_ff @(posedge clk_i) begin
    if (Seed != 0) begin
      random_q <= rst_i ? 32'(Seed) : xorshift(random_q);
      if (random_q[31:24] == '0) stormy_q <= random_q[23:20];
      for (int i = 0; i < 4; i++) begin
        open_q[i] <= offered_i[i] || (stormy_q[i] ? random_q[5*i+:5] == '0 : random_q[5*i+:2] != '0);
      end
    end
  end
endmodule
