// The larger or the smaller of two numbers of any length, most significant digit first.
// The first digits that differ settle which is which, so each result digit can leave at once.

module minmax (
  input  logic        clk_i,
  input  logic        rst_i,
  input  logic        job_valid_i,
  output logic        job_ready_o,
  input  logic [7:0]  job_operation_i,
  input  logic [19:0] job_x_length_i,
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
  output logic        stalled_o
);
  localparam logic [7:0] Max = 8'd1;

  logic        busy_q, wants_max_q, settled_q, x_larger_q, x_larger, moves;
  logic [19:0] left_q;

  assign x_larger    = settled_q ? x_larger_q : x_digit_i > y_digit_i;
  assign job_ready_o = !busy_q;
  assign z_valid_o   = busy_q && x_valid_i && y_valid_i;
  assign z_digit_o   = x_larger == wants_max_q ? x_digit_i : y_digit_i;
  assign z_last_o    = left_q == 20'd1;
  assign moves       = z_valid_o && z_ready_i;
  assign x_ready_o   = moves;
  assign y_ready_o   = moves;
  assign stalled_o   = !moves;

  always_ff @(posedge clk_i) begin
    if (job_valid_i && job_ready_o) begin
      busy_q      <= 1'b1;
      wants_max_q <= job_operation_i == Max;
      settled_q   <= 1'b0;
      left_q      <= job_x_length_i;
    end else if (moves) begin
      busy_q     <= !z_last_o;
      settled_q  <= settled_q || x_digit_i != y_digit_i;
      x_larger_q <= x_larger;
      left_q     <= left_q - 20'd1;
    end
    if (rst_i) busy_q <= 1'b0;
  end
endmodule
