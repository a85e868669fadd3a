// Aligns on-line operands digit by digit, and gives an operator Steps steps. Each operand waits in
// a FIFO of its own until all have a digit, and goes on with zeros after its last.

module lh_operand_join #(
  parameter int                     Operands = 1,
  parameter int                     Bits = 2,
  parameter int                     Steps = 8,
  // The operator's initiation interval: the fewest cycles from one step to the next.
  parameter int                     Interval = 1,
  // Each operand's digits and FIFO depth, in 16 bits. Here and in the ports, the first is highest.
  parameter logic [16*Operands-1:0] Lengths = {Operands{16'd8}},
  parameter logic [16*Operands-1:0] Depths = '0
) (
  input  logic                     clk_i,
  // High for a cycle before each operation.
  input  logic                     clear_i,
  // High when steps may be taken. The FIFOs fill either way.
  input  logic                     enable_i,
  // A bit for each operand, high when its part of digits_i holds its next digit.
  input  logic [Operands-1:0]      valid_i,
  input  logic [Operands*Bits-1:0] digits_i,
  // A bit for each operand, high to give it a zero in this step, which shifts it right.
  input  logic [Operands-1:0]      pad_i,
  // High in the cycle in which a step is taken.
  output logic                     take_o,
  // High one cycle after take_o, when digits_o holds that step's digits.
  output logic                     valid_o,
  output logic [Operands*Bits-1:0] digits_o
);
  localparam int CountBits = $clog2(Steps + 1);

  logic [Operands-1:0]      present;
  logic [Operands*Bits-1:0] digits;
  logic [CountBits-1:0]     steps_q;
  // Bit i is high i + 1 cycles after a step. Any bit but the highest holds the next step back.
  logic [Interval-1:0]      recent_q;
  logic                     ended_q, unused_oldest_q;

  for (genvar i = 0; i < Operands; i++) begin : g_operand
    lh_digit_queue #(
      .Bits(Bits), .Length(32'(Lengths[16*i+:16])), .Depth(32'(Depths[16*i+:16]))
    ) u_queue (
      .clk_i, .clear_i,
      .valid_i  (valid_i[i]),
      .digit_i  (digits_i[Bits*i+:Bits]),
      .pad_i    (pad_i[i]),
      .take_i   (take_o),
      .present_o(present[i]),
      .digit_o  (digits[Bits*i+:Bits])
    );
  end

  assign valid_o = recent_q[0];
  assign take_o  = enable_i && &present && !ended_q && (recent_q << 1) == Interval'(0);

  always_ff @(posedge clk_i) begin
    {unused_oldest_q, recent_q} <= {recent_q, take_o};
    if (take_o) begin
      digits_o <= digits;
      steps_q  <= steps_q + CountBits'(1);
      ended_q  <= steps_q == CountBits'(Steps - 1);
    end
    if (clear_i) {recent_q, steps_q, ended_q} <= '0;
  end
endmodule
