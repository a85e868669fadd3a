// A FIFO for the digits of one on-line operand, which gives zeros after the last of its Length
// digits. There is no backpressure, so Depth must cover the most digits that can be kept waiting.
// A digit that finds it empty falls through in the same cycle.

module lh_digit_queue #(
  parameter int Bits = 2,
  parameter int Length = 8,
  // Zero, or a power of two from 2 on.
  parameter int Depth = 8
) (
  input  logic            clk_i,
  // High for a cycle before each operand.
  input  logic            clear_i,
  // High when digit_i holds the next digit.
  input  logic            valid_i,
  input  logic [Bits-1:0] digit_i,
  // High to give a zero and keep the next digit, which shifts the operand to the right.
  input  logic            pad_i,
  // High when the operator takes digit_o. It may be high only while present_o is.
  input  logic            take_i,
  // High when digit_o holds a digit to take.
  output logic            present_o,
  output logic [Bits-1:0] digit_o
);
  localparam int CountBits = $clog2(Length + 1);

  logic [CountBits-1:0] read_q;
  logic [Bits-1:0]      oldest;
  logic                 ended_q, holds, gives_zero;

  if (Depth == 0) begin : g_wire
    assign {holds, oldest} = {1'b0, digit_i};
  end else begin : g_memory
    localparam int AddressBits = $clog2(Depth);
    logic [Bits-1:0]      digits[Depth];
    logic [CountBits-1:0] written_q;

    assign holds  = written_q != read_q;
    assign oldest = holds ? digits[AddressBits'(read_q)] : digit_i;

    always_ff @(posedge clk_i) begin
      if (valid_i) digits[AddressBits'(written_q)] <= digit_i;
      if (clear_i) written_q <= '0;
      else if (valid_i) written_q <= written_q + CountBits'(1);
    end
  end

  assign gives_zero = pad_i || ended_q;
  assign present_o  = gives_zero || holds || valid_i;
  assign digit_o    = gives_zero ? '0 : oldest;

  always_ff @(posedge clk_i) begin
    if (clear_i) begin
      {read_q, ended_q} <= '0;
    end else if (take_i && !gives_zero) begin
      read_q  <= read_q + CountBits'(1);
      ended_q <= read_q == CountBits'(Length - 1);
    end
  end
endmodule
