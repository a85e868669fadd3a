// Passes packets of four bytes a beat through, with each byte inverted, and gives each one's sum.

module packet_sum #(
  // 1: the sum takes in the bytes that keep leaves out.
  parameter int Fault = 0
) (
  input  logic        clk,
  input  logic        rst,
  input  logic [31:0] s_data,
  input  logic [3:0]  s_keep,
  input  logic        s_last,
  input  logic        s_valid,
  output logic        s_ready,
  output logic [31:0] m_data,
  output logic [3:0]  m_keep,
  output logic        m_last,
  output logic        m_valid,
  input  logic        m_ready,
  output logic [15:0] sum,
  output logic        sum_valid
);
  logic [15:0] total;
  logic        fresh_q;

  assign {m_data, m_keep, m_last, m_valid, s_ready} = {~s_data, s_keep, s_last, s_valid, m_ready};

  always_comb begin
    total = fresh_q ? '0 : sum;
    for (int i = 0; i < 4; i++) if (s_keep[i] || Fault == 1) total += 16'(s_data[8*i+:8]);
  end

  always_ff @(posedge clk) begin
    sum_valid <= s_valid && s_ready && s_last && !rst;
    if (s_valid && s_ready) {sum, fresh_q} <= {total, s_last};
    if (rst) fresh_q <= 1'b1;
  end
endmodule
