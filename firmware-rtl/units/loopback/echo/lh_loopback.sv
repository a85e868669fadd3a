// Sends back x and then y, a byte a digit, to try a link with no arithmetic in the way.

module lh_loopback (
  input  logic        clk_i,
  input  logic        rst_i,
  input  logic        job_valid_i,
  output logic        job_ready_o,
  input  logic [7:0]  job_operation_i,
  input  logic [19:0] job_x_length_i,
  input  logic [19:0] job_y_length_i,
  input  logic [19:0] job_precision_i,
  input  logic        x_valid_i,
  output logic        x_ready_o,
  input  logic [7:0]  x_digit_i,
  input  logic        y_valid_i,
  output logic        y_ready_o,
  input  logic [7:0]  y_digit_i,
  output logic        z_valid_o,
  input  logic        z_ready_i,
  output logic [7:0]  z_digit_o,
  output logic        z_last_o,
  output logic        z_refused_o,
  output logic        stalled_o
);
  localparam logic [7:0] Echo = 8'd1;

  logic        busy_q, echoes_x_q;
  logic [19:0] left_q, y_length_q;
  logic        ends_operand, has_y_q;

  assign ends_operand = left_q == 20'd1;
  assign job_ready_o  = !busy_q;
  assign x_ready_o    = busy_q && !z_refused_o && echoes_x_q && z_ready_i;
  assign y_ready_o    = busy_q && !z_refused_o && !echoes_x_q && z_ready_i;
  assign z_valid_o    = busy_q && (z_refused_o || (echoes_x_q ? x_valid_i : y_valid_i));
  assign z_digit_o    = z_refused_o ? '0 : echoes_x_q ? x_digit_i : y_digit_i;
  assign z_last_o     = z_refused_o || (ends_operand && !(echoes_x_q && has_y_q));
  assign stalled_o    = !(z_valid_o && z_ready_i);

  always_ff @(posedge clk_i) begin
    if (!busy_q) begin
      if (job_valid_i) begin
        busy_q      <= 1'b1;
        echoes_x_q  <= 1'b1;
        left_q      <= job_x_length_i;
        y_length_q  <= job_y_length_i;
        has_y_q     <= job_y_length_i != '0;
        z_refused_o <= job_operation_i != Echo || job_x_length_i == '0 || job_precision_i != '0;
      end
    end else if (z_valid_o && z_ready_i) begin
      left_q <= ends_operand ? y_length_q : left_q - 20'd1;
      if (ends_operand) echoes_x_q <= 1'b0;
      if (z_last_o) busy_q <= 1'b0;
    end
    if (rst_i) busy_q <= 1'b0;
  end
endmodule
