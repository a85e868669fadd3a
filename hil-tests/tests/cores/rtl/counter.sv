// Counts the ones in a word, a bit a cycle. A free-running counter delays each start.

module counter #(
  // 1: done comes twice. 2: a reset leaves it busy. 3: it never ends for one word.
  // 4: a reset takes three cycles.
  parameter int Fault = 0,
  // done is a level, and not a pulse.
  parameter bit Level = 1'b0,
  // start stays high until done.
  parameter bit Held = 1'b0
) (
  input  logic        clk,
  input  logic        rst,
  input  logic        start,
  output logic        busy,
  input  logic [15:0] word,
  output logic        done,
  output logic [4:0]  ones
);
  logic [3:0] index_q;
  logic [2:0] timer_q, echo_q;
  logic [1:0] resets_q;
  logic       done_q;

  assign done = done_q || (Fault == 1 && echo_q[2]);

  initial busy = 1'b0;
  always @(posedge clk) begin
    timer_q  <= timer_q + 3'd1;
    echo_q   <= {echo_q[1:0], done_q};
    resets_q <= {resets_q[0], rst};
    if (!Level) done_q <= 1'b0;
    if (start && !busy && !(Held && done_q)) begin
      {busy, done_q, index_q, ones} <= {2'b10, 9'd0};
    end else if (busy && (index_q != '0 || timer_q == '0)) begin
      ones    <= ones + 5'(word[index_q]);
      index_q <= index_q + 4'd1;
      if (index_q == '1 && !(Fault == 3 && word == 16'h8000)) {busy, done_q} <= 2'b01;
    end
    if (rst && (Fault != 4 || &resets_q)) begin
      {done_q, timer_q, echo_q} <= '0;
      if (Fault != 2) busy <= 1'b0;
    end
  end
endmodule
