// A restoring divider: one quotient bit a cycle. done is high for a cycle when both results stand.

module divider #(
  parameter int WIDTH = 32
) (
  input  logic             clk,
  input  logic             rst_n,
  input  logic             start,
  input  logic [WIDTH-1:0] a,
  input  logic [WIDTH-1:0] b,
  output logic             done,
  output logic [WIDTH-1:0] quotient,
  output logic [WIDTH-1:0] remainder
);
  localparam int Count = $clog2(WIDTH + 1);

  logic [Count-1:0] left_q;
  logic [WIDTH:0]   shifted, difference;

  // The dividend leaves the top of `quotient` as the quotient's bits enter its bottom.
  assign shifted    = {remainder, quotient[WIDTH-1]};
  assign difference = shifted - {1'b0, b};

  always_ff @(posedge clk) begin
    done <= left_q == Count'(1);
    if (start) begin
      left_q    <= Count'(WIDTH);
      quotient  <= a;
      remainder <= '0;
    end else if (left_q != '0) begin
      left_q    <= left_q - Count'(1);
      quotient  <= {quotient[WIDTH-2:0], !difference[WIDTH]};
      remainder <= difference[WIDTH] ? shifted[WIDTH-1:0] : difference[WIDTH-1:0];
    end
    if (!rst_n) begin
      left_q <= '0;
      done   <= 1'b0;
    end
  end
endmodule
