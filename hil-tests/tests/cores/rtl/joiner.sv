// Joins two valid/ready channels, queues their sum and difference, and forks them to two more.

module joiner #(
  // 1: the queue overflows. 2: an output changes while it waits. 3: valid falls while it waits.
  // 4: an output is given twice if the other waits. 5: valid waits for ready. 6: b need not be valid.
  // 7: a reset leaves the queue as it is.
  parameter int Fault = 0,
  parameter int Depth = 512
) (
  input  logic              clk,
  input  logic              rst_n,
  input  logic              a_valid,
  output logic              a_ready,
  input  logic signed [7:0] a,
  input  logic              b_valid,
  output logic              b_ready,
  input  logic signed [7:0] b,
  output logic              sum_valid,
  input  logic              sum_ready,
  output logic signed [8:0] sum,
  output logic              difference_valid,
  input  logic              difference_ready,
  output logic signed [8:0] difference
);
  localparam int Addr = $clog2(Depth);

  logic [17:0]   queue[Depth];
  logic [Addr:0] write_q, read_q;
  logic          full, held, pushes, pops, sum_gone_q, difference_gone_q, waited_q;

  assign full    = write_q - read_q == (Addr + 1)'(Fault == 1 ? Depth + 1 : Depth);
  assign held    = write_q != read_q;
  assign pushes  = a_valid && (b_valid || Fault == 6) && !full;
  assign a_ready = pushes;
  assign b_ready = pushes;

  assign sum_valid        = held && !sum_gone_q && !(Fault == 3 && waited_q) && (Fault != 5 || sum_ready);
  assign difference_valid = held && !difference_gone_q;
  assign sum              = queue[read_q[Addr-1:0]][17:9] ^ 9'(Fault == 2 && waited_q && !sum_ready);
  assign difference       = queue[read_q[Addr-1:0]][8:0];
  assign pops = held && (sum_gone_q || (sum_valid && sum_ready)) && (difference_gone_q || difference_ready);

  always_ff @(posedge clk) if (pushes) queue[write_q[Addr-1:0]] <= {9'(a) + 9'(b), 9'(a) - 9'(b)};

  initial {write_q, read_q} = '0;

  always @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      if (Fault != 7) {write_q, read_q} <= '0;
      {sum_gone_q, difference_gone_q, waited_q} <= '0;
    end else begin
      write_q           <= write_q + (Addr + 1)'(pushes);
      read_q            <= read_q + (Addr + 1)'(pops);
      waited_q          <= sum_valid && !sum_ready;
      sum_gone_q        <= !pops && Fault != 4 && (sum_gone_q || (sum_valid && sum_ready));
      difference_gone_q <= !pops && (difference_gone_q || (difference_valid && difference_ready));
    end
  end
endmodule
