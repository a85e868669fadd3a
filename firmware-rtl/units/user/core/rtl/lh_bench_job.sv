// The job stream of a core's bench. It has one operation, a burst, and refuses any other.

module lh_bench_job (
  input  logic       clk_i,
  input  logic       rst_i,
  input  logic       valid_i,
  output logic       ready_o,
  input  logic [7:0] operation_i,
  // High for a cycle as a burst is taken.
  output logic       start_o,
  // High while a refusal is on offer.
  output logic       refusing_o,
  // High as the job's last word, or its refusal, is taken.
  input  logic       ends_i
);
  localparam logic [7:0] Burst = 8'd1;

  always_ff @(posedge clk_i) begin
    start_o <= 1'b0;
    if (valid_i && ready_o) begin
      ready_o    <= 1'b0;
      start_o    <= operation_i == Burst && !rst_i;
      refusing_o <= operation_i != Burst;
    end
    if (ends_i || rst_i) begin
      ready_o    <= 1'b1;
      refusing_o <= 1'b0;
    end
  end
endmodule
