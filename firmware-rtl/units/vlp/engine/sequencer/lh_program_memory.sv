// Loads a program from the x stream, two words an instruction, and holds it.

module lh_program_memory #(
  localparam int Pc = $clog2(lh_isa::MaxInstructions)
) (
  input  logic          clk_i,
  // High while the program is loaded: x_digit_i is then taken whenever x_valid_i is high.
  input  logic          load_i,
  // The number of instructions, at least one.
  input  logic [Pc:0]   size_i,
  input  logic          x_valid_i,
  input  logic [31:0]   x_digit_i,
  // High as the last word is taken.
  output logic          loaded_o,
  // High for a cycle to fetch. The instruction comes in the next cycle.
  input  logic          fetch_i,
  input  logic [Pc-1:0] pc_i,
  output logic [63:0]   instruction_o
);
  logic [Pc:0] count_q;
  logic [31:0] first_word_q;
  logic        second_word_q, writes;

  assign writes   = load_i && x_valid_i && second_word_q;
  assign loaded_o = writes && count_q + (Pc + 1)'(1) == size_i;

  always_ff @(posedge clk_i) begin
    if (!load_i) begin
      count_q       <= '0;
      second_word_q <= 1'b0;
    end else if (x_valid_i) begin
      first_word_q  <= x_digit_i;
      second_word_q <= !second_word_q;
      if (second_word_q) count_q <= count_q + (Pc + 1)'(1);
    end
  end

  lh_ram #(.Width(64), .Depth(lh_isa::MaxInstructions)) u_ram (
    .clk_i,
    .write_i     (writes),
    .write_addr_i(count_q[Pc-1:0]),
    .write_data_i({first_word_q, x_digit_i}),
    .read_i      (fetch_i),
    .read_addr_i (pc_i),
    .read_data_o (instruction_o)
  );
endmodule
