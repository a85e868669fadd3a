// The stream contract for a unit that thinks in words. It gathers x's bytes and scatters words onto
// z, at the client's bidding, and refuses a job that is not the client's or that ends too soon.

module lh_word_port #(
  parameter  int         Word = 16,
  parameter  int         CommandBytes = 2,
  parameter  logic [7:0] Operation = 8'd1,
  localparam int         Taken = Word > 8 * CommandBytes ? Word : 8 * CommandBytes,
  localparam int         Length = lh_pkg::LengthBits
) (
  input  logic                   clk_i,
  input  logic                   rst_i,
  input  logic                   job_valid_i,
  output logic                   job_ready_o,
  input  logic [7:0]             job_operation_i,
  input  logic [Length-1:0]      job_x_length_i,
  input  logic [Length-1:0]      job_y_length_i,
  input  logic                   x_valid_i,
  output logic                   x_ready_o,
  input  logic [7:0]             x_digit_i,
  output logic                   z_valid_o,
  input  logic                   z_ready_i,
  output logic [7:0]             z_digit_o,
  output logic                   z_last_o,
  output logic                   z_refused_o,
  output logic                   stalled_o,
  // The client is in reset while there is no job. It bids one thing, for a cycle, and awaits done_o.
  output logic                   open_o,
  output logic                   more_o,
  input  logic                   take_word_i,
  input  logic                   take_command_i,
  output logic [Taken-1:0]       taken_o,
  input  logic                   give_i,
  input  logic [Word-1:0]        word_i,
  // A job ends with a zero byte.
  input  logic                   end_i,
  input  logic                   refuse_i,
  output logic                   done_o
);
  localparam int WordBytes = (Word + 7) / 8;
  localparam int MostBytes = (Taken + 7) / 8;
  localparam int Count = $clog2(MostBytes + 1);

  logic [8*MostBytes-1:0] held_q;
  logic [Length-1:0]      left_q;
  logic [Count-1:0]       bytes_q;
  logic                   fresh_q, foreign_q, moves;

  assign taken_o   = held_q[Taken-1:0];
  assign z_digit_o = z_last_o ? '0 : held_q[8*WordBytes-1-:8];
  assign moves     = (x_ready_o && x_valid_i) || (z_valid_o && z_ready_i);
  assign stalled_o = (x_ready_o && more_o && !x_valid_i) || (z_valid_o && !z_ready_i);

  always_ff @(posedge clk_i) begin
    done_o  <= 1'b0;
    fresh_q <= job_valid_i && job_ready_o;
    if (job_valid_i && job_ready_o) begin
      job_ready_o <= 1'b0;
      left_q      <= job_x_length_i;
      more_o      <= job_x_length_i != '0;
      foreign_q   <= job_operation_i != Operation || job_y_length_i != '0;
    end
    if (fresh_q) open_o <= !foreign_q;

    if (take_word_i || take_command_i || give_i) bytes_q <= Count'(take_command_i ? CommandBytes : WordBytes);
    if (take_word_i || take_command_i) x_ready_o <= 1'b1;
    if (give_i) begin
      held_q    <= (8 * MostBytes)'(word_i);
      z_valid_o <= 1'b1;
    end

    if (moves) begin
      held_q  <= {held_q[8*MostBytes-9:0], x_digit_i};
      bytes_q <= bytes_q - Count'(1);
      if (x_ready_o) begin
        left_q <= left_q - Length'(1);
        more_o <= left_q != Length'(1);
      end
      if (bytes_q == Count'(1) || z_last_o) {x_ready_o, z_valid_o, z_last_o, z_refused_o} <= '0;
      done_o      <= bytes_q == Count'(1) && !z_last_o;
      job_ready_o <= z_last_o;
    end

    if (end_i || refuse_i || (fresh_q && foreign_q) || (x_ready_o && !more_o)) begin
      {open_o, x_ready_o, z_valid_o, z_last_o} <= 4'b0011;
      z_refused_o <= !end_i;
    end
    if (rst_i) begin
      {open_o, fresh_q, x_ready_o, z_valid_o, z_last_o, z_refused_o} <= '0;
      job_ready_o <= 1'b1;
    end
  end
endmodule
