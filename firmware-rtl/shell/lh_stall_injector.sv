// Stalls a unit's three digit streams at random during a job that asks for it, to try their
// handshakes. Light and heavy stalling alternate, for back-to-back transfers as well as long gaps.
// Its random numbers start afresh with each job, so that a failure can be repeated.

module lh_stall_injector (
  input  logic        clk_i,
  input  logic        rst_i,
  // High for a cycle as a job starts. With seed 0, that job has no stalls.
  input  logic        start_i,
  input  logic [7:0]  seed_i,
  // High for each stream that has a transfer on offer, which must not be withdrawn.
  input  logic [2:0]  offered_i,
  // High for each stream that may move a digit.
  output logic [2:0]  open_o,
  // A new random number in every cycle, whatever the seed.
  output logic [31:0] random_o
);
  // For seed 0, since xorshift would stay at zero.
  localparam logic [7:0] SpareSeed = 8'ha7;

  logic       enabled_q;
  logic [2:0] heavy_q;

  function automatic logic [31:0] xorshift(input logic [31:0] state);
    logic [31:0] mixed;
    mixed    = state ^ (state << 13);
    mixed    = mixed ^ (mixed >> 17);
    xorshift = mixed ^ (mixed << 5);
  endfunction

  always_ff @(posedge clk_i) begin
    random_o <= xorshift(random_o);
    if (enabled_q) begin
      // About every 128 cycles, a quarter of the streams are chosen for heavy stalling.
      if (random_o[31:25] == '0) heavy_q <= random_o[22:20] & random_o[18:16];
      // A stream is then open one cycle in 16, and otherwise three in four.
      for (int i = 0; i < 3; i++) begin
        open_o[i] <= offered_i[i]
                  || (heavy_q[i] ? random_o[4*i+:4] == '0 : random_o[4*i+:2] != '0);
      end
    end
    if (start_i || rst_i) begin
      enabled_q <= !rst_i && seed_i != '0;
      random_o  <= {4{rst_i || seed_i == '0 ? SpareSeed : seed_i}};
      heavy_q   <= seed_i[2:0] & seed_i[5:3];
      open_o    <= '1;
    end
  end
endmodule
