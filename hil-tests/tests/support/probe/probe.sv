// One unit with a habit for each operation code, so that many tests share one emulator.
// Every operation is meant to give x + STEP; all but the first have a flaw.

`include "inc/step.svh"

module probe (
  input  logic        clk_i,
  input  logic        rst_i,
  input  logic        job_valid_i,
  output logic        job_ready_o,
  input  logic [7:0]  job_operation_i,
  input  logic [19:0] job_precision_i,
  input  logic        x_valid_i,
  output logic        x_ready_o,
  input  logic [7:0]  x_digit_i,
  output logic        z_valid_o,
  input  logic        z_ready_i,
  output logic [7:0]  z_digit_o,
  output logic        z_last_o
);
  localparam string IdentityFile = "identity.hex";

  logic       busy_q, loop;
  logic [7:0] operation_q, x_q, early_q, identity[256], count, flaw;
  logic [1:0] never_reset_q;

  initial $readmemh(IdentityFile, identity);

  assign job_ready_o = !busy_q;
  assign x_ready_o   = busy_q && !z_valid_o;
  assign z_last_o    = 1'b1;
  assign z_digit_o   = identity[x_q] + `STEP + flaw;
  assign loop        = !rst_i && z_valid_o && operation_q == 8'd6 && !loop;

  always @(posedge clk_i) begin
    early_q <= x_digit_i;
    never_reset_q <= never_reset_q;
    if (job_valid_i && !busy_q) {busy_q, operation_q} <= {1'b1, job_operation_i};
    if (x_valid_i && x_ready_o) begin
      z_valid_o <= 1'b1;
      x_q       <= x_digit_i;
      case (operation_q)
        8'd2: flaw <= 8'(never_reset_q == 2'd2);
        8'd3: flaw <= early_q ^ x_digit_i;
        8'd4: flaw <= job_precision_i[7:0];
        8'd5: flaw <= 8'(x_digit_i == 8'h80);
        default: flaw <= 8'(loop);
      endcase
    end
    if (rst_i || (z_valid_o && z_ready_i)) {busy_q, z_valid_o} <= '0;
  end

  always @(posedge clk_i) begin
    if (!rst_i && z_valid_o && operation_q == 8'd7) begin
      count = 8'd0;
      while (count != (x_q | 8'd1)) count = count + 8'd2;
      $display(count);
    end
    if (!rst_i && z_valid_o && operation_q == 8'd8) assert (x_q != 8'd5);
  end

  // What is true of a sound design, but not of power-up noise.
  logic [15:0] ring_q;
  logic        is_low, first_edge = 1'b1;

  always_comb begin
    unique case (1'b1)
      |ring_q[7:0]:  is_low = 1'b1;
      |ring_q[15:8]: is_low = 1'b0;
    endcase
  end

  always @(posedge clk_i) begin
    ring_q     <= rst_i ? 16'd1 : {ring_q[14:0], ring_q[15]};
    first_edge <= 1'b0;
    if (first_edge) $display("first edge: rst_i %b, is_low %b, noise %0d", rst_i, is_low, never_reset_q);
  end

  assert property (@(posedge clk_i) disable iff (rst_i) $onehot(ring_q));
endmodule
