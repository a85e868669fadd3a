// Decides when a unit has something worth a reply, and how many result digits that reply takes.

module lh_report_timer #(
  parameter  int ResultDepth = 4,
  parameter  int ChunkDigits = 2,
  localparam int Count = $clog2(ResultDepth) + 1
) (
  input  logic             clk_i,
  input  logic             rst_i,
  input  logic             digit_pushed_i,
  // High from a job's end until a reply has taken its outcome.
  input  logic             job_ended_i,
  // High when an operand digit was taken, so that the host has credit to hear of.
  input  logic             credit_i,
  // High when every complete reply has been sent.
  input  logic             line_idle_i,
  // High while news waits for more to join it.
  output logic             lingering_o,
  // High when a reply is wanted, which would take count_o digits.
  output logic             due_o,
  output logic [Count-1:0] count_o,
  // High if those digits are the job's last, so that the reply carries its outcome.
  output logic             final_o,
  // High for a cycle as a reply takes them.
  input  logic             claim_i
);
  // How long news waits for company. Longer makes fuller frames; shorter, prompter digits.
  localparam int LingerBits = 9;

  logic [Count-1:0]    pushed_q, reportable_q, claimed_q, available_q;
  logic [LingerBits:0] linger_q;
  logic                ended_q, credit_q, news, full;

  assign full        = available_q > Count'(ChunkDigits);
  assign news        = credit_q || available_q != '0;
  assign lingering_o = news && !linger_q[LingerBits];

  always_ff @(posedge clk_i) begin
    if (digit_pushed_i) pushed_q <= pushed_q + Count'(1);
    // The next job's digits wait until this job's outcome has gone.
    if (!job_ended_i) reportable_q <= pushed_q;
    available_q <= reportable_q - claimed_q;
    ended_q     <= job_ended_i;

    count_o <= full ? Count'(ChunkDigits) : available_q;
    final_o <= ended_q && !full;
    due_o   <= ended_q || available_q >= Count'(ChunkDigits)
            || (linger_q[LingerBits] && line_idle_i);

    if (lingering_o) linger_q <= linger_q + (LingerBits + 1)'(1);
    if (claim_i) begin
      claimed_q <= claimed_q + count_o;
      linger_q  <= '0;
    end
    credit_q <= credit_i || (credit_q && !claim_i);

    if (rst_i) begin
      pushed_q     <= '0;
      reportable_q <= '0;
      claimed_q    <= '0;
      available_q  <= '0;
      linger_q     <= '0;
      ended_q      <= 1'b0;
      credit_q     <= 1'b0;
      due_o        <= 1'b0;
    end
  end
endmodule
