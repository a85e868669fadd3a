// Holds the digits of one operand until an operator wants them, and gives zeros after its last. The
// producer never waits, so Depth must cover the longest that the operator can keep it waiting.

module lh_digit_queue #(
  parameter int Bits = 2,
  parameter int Length = 8,
  // Zero, or a power of two from 2 on.
  parameter int Depth = 8
) (
  input  logic            clk_i,
  input  logic            clear_i,
  input  logic            valid_i,
  input  logic [Bits-1:0] digit_i,
  // Give a zero, and keep the next digit. That shifts the operand to the right.
  input  logic            pad_i,
  input  logic            take_i,
  output logic            present_o,
  output logic [Bits-1:0] digit_o
);
  localparam int Count = $clog2(Length + 1);

  logic [Count-1:0] read_q;
  logic [Bits-1:0]  oldest;
  logic             ended_q, holds, gives_zero;

  if (Depth == 0) begin : g_wire
    assign {holds, oldest} = {1'b0, digit_i};
  end else begin : g_memory
    localparam int Address = $clog2(Depth);
    logic [Bits-1:0]  digits[Depth];
    logic [Count-1:0] written_q;

    assign holds  = written_q != read_q;
    assign oldest = holds ? digits[Address'(read_q)] : digit_i;

    always_ff @(posedge clk_i) begin
      if (valid_i) digits[Address'(written_q)] <= digit_i;
      if (clear_i) written_q <= '0;
      else if (valid_i) written_q <= written_q + Count'(1);
    end
  end

  assign gives_zero = pad_i || ended_q;
  assign present_o  = gives_zero || holds || valid_i;
  assign digit_o    = gives_zero ? '0 : oldest;

  always_ff @(posedge clk_i) begin
    if (clear_i) begin
      {read_q, ended_q} <= '0;
    end else if (take_i && !gives_zero) begin
      read_q  <= read_q + Count'(1);
      ended_q <= read_q == Count'(Length - 1);
    end
  end
endmodule
