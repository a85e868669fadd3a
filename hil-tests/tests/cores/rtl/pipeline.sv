// A multiply-add in three stages, with a choice of faults, and of what its valid does in a stall.

module pipeline #(
  parameter int Width = 16,
  // 1: a stage ignores the enable. 2: valid is a cycle early. 3: the reset misses a valid bit.
  // 4: the last valid bit ignores the enable. 5: wrong once 5,000 inputs have come since a reset.
  // 6: an input is read a cycle late. 7: an assertion fails for one input.
  parameter int Fault = 0,
  // 0: it holds. 1: it falls after a cycle. 2: the enable gates it.
  parameter int Style = 0
) (
  input  logic             clk,
  input  logic             rst,
  input  logic             ce,
  input  logic             in_valid,
  input  logic [Width-1:0] a,
  input  logic [Width-1:0] b,
  output logic             out_valid,
  output logic [Width-1:0] y
);
  logic [Width-1:0] a_q, b_q, product_q, addend_q;
  logic [2:0]       valid_q;
  logic [15:0]      count_q;

  assign out_valid = valid_q[2] && (Style != 2 || ce);

  always_ff @(posedge clk) begin
    if (ce) begin
      a_q     <= a;
      b_q     <= b;
      y       <= product_q + addend_q + Width'(Fault == 5 && count_q > 16'd5000);
      valid_q <= {Fault == 2 ? valid_q[0] : valid_q[1], valid_q[0], in_valid};
      count_q <= count_q + 16'(in_valid);
    end else if (Style == 1) begin
      valid_q[2] <= 1'b0;
    end
    if (ce || Fault == 1) begin
      product_q <= a_q * (Fault == 6 ? b : b_q);
      addend_q  <= a_q;
    end
    if (Fault == 4) valid_q[2] <= valid_q[1];
    if (rst) begin
      valid_q <= {1'b0, Fault == 3 && valid_q[0], 1'b0};
      count_q <= '0;
    end
    if (Fault == 7 && !rst && ce && in_valid) assert (a != Width'(255));
  end
endmodule
