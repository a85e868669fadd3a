// Lines operands up digit by digit, and gives an operator Steps steps, no closer than Pace cycles.

module lh_operand_join #(
  parameter int                     Operands = 1,
  parameter int                     Bits = 2,
  parameter int                     Steps = 8,
  parameter int                     Pace = 1,
  // Sixteen bits for each operand. In these and in the ports, the first operand is highest.
  parameter logic [16*Operands-1:0] Lengths = {Operands{16'd8}},
  parameter logic [16*Operands-1:0] Depths = '0
) (
  input  logic                     clk_i,
  input  logic                     clear_i,
  input  logic                     enable_i,
  input  logic [Operands-1:0]      valid_i,
  input  logic [Operands*Bits-1:0] digits_i,
  input  logic [Operands-1:0]      pad_i,
  // A step is taken in this cycle. Its digits follow in the next.
  output logic                     take_o,
  output logic                     valid_o,
  output logic [Operands*Bits-1:0] digits_o
);
  localparam int Count = $clog2(Steps + 1);

  logic [Operands-1:0]      present;
  logic [Operands*Bits-1:0] digits;
  logic [Count-1:0]         steps_q;
  logic [Pace-1:0]          recent_q;
  logic                     ended_q;

  for (genvar i = 0; i < Operands; i++) begin : g_operand
    lh_digit_queue #(.Bits(Bits), .Length(32'(Lengths[16*i+:16])), .Depth(32'(Depths[16*i+:16]))) u_queue (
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
  assign take_o  = enable_i && &present && !ended_q && Pace'(recent_q << 1) == '0;

  always_ff @(posedge clk_i) begin
    recent_q <= Pace'({recent_q, take_o});
    if (take_o) begin
      digits_o <= digits;
      steps_q  <= steps_q + Count'(1);
      ended_q  <= steps_q == Count'(Steps - 1);
    end
    if (clear_i) {recent_q, steps_q, ended_q} <= '0;
  end
endmodule
