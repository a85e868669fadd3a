// Adapts the stream contract's byte streams to a client that works in words. It deserialises x and
// serialises z, most significant byte first, through one shift register. It refuses a job that has
// another operation, that has a y, or whose x ends too soon.
//
// The client makes one request at a time, by raising a request port for one cycle. After a receive
// or a send it waits for done_o, which is how backpressure reaches it.

module lh_word_port #(
  parameter  int         Word = 16,         // Bits of a word, which travels in whole bytes.
  parameter  int         CommandBytes = 2,  // Bytes of a command.
  parameter  logic [7:0] Operation = 8'd1,  // The one operation that the client serves.
  localparam int         Received = Word > 8 * CommandBytes ? Word : 8 * CommandBytes,
  localparam int         Length = lh_pkg::LengthBits
) (
  input  logic                clk_i,
  input  logic                rst_i,

  // The job, x and z streams of the stream contract (docs/rtl.md).
  input  logic                job_valid_i,
  output logic                job_ready_o,
  input  logic [7:0]          job_operation_i,
  input  logic [Length-1:0]   job_x_length_i,
  input  logic [Length-1:0]   job_y_length_i,
  input  logic                x_valid_i,
  output logic                x_ready_o,
  input  logic [7:0]          x_digit_i,
  output logic                z_valid_o,
  input  logic                z_ready_i,
  output logic [7:0]          z_digit_o,
  output logic                z_last_o,
  output logic                z_refused_o,
  output logic                stalled_o,

  // The client.
  output logic                active_o,           // High during a job. Low resets the client.
  output logic                more_o,             // High while x has bytes left.
  input  logic                receive_word_i,     // Request: receive a word from x.
  input  logic                receive_command_i,  // Request: receive a command from x.
  output logic [Received-1:0] received_o,         // What was received, in the low bits, at done_o.
  input  logic                send_i,             // Request: send word_i on z.
  input  logic [Word-1:0]     word_i,             // The word to send, read while send_i is high.
  input  logic                end_i,              // Request: end the job with a zero byte.
  input  logic                refuse_i,           // Request: end the job as refused.
  output logic                done_o              // High for a cycle when a receive or send ends.
);
  localparam int WordBytes = (Word + 7) / 8;
  localparam int BufferBytes = (Received + 7) / 8;
  localparam int Count = $clog2(BufferBytes + 1);

  logic [8*BufferBytes-1:0] buffer_q;
  logic [Length-1:0]        x_left_q;       // Bytes of x that are still to come.
  logic [Count-1:0]         bytes_q;        // Bytes of this request that are still to move.
  logic                     new_job_q;      // High in the cycle after a job is taken.
  logic                     unsupported_q;  // High if the job has another operation, or a y.
  logic                     transfer;       // High while a byte moves on x or on z.

  assign received_o = buffer_q[Received-1:0];
  assign z_digit_o  = z_last_o ? '0 : buffer_q[8*WordBytes-1-:8];
  assign transfer   = (x_ready_o && x_valid_i) || (z_valid_o && z_ready_i);
  assign stalled_o  = (x_ready_o && more_o && !x_valid_i) || (z_valid_o && !z_ready_i);

  always_ff @(posedge clk_i) begin
    done_o    <= 1'b0;
    new_job_q <= job_valid_i && job_ready_o;
    if (job_valid_i && job_ready_o) begin
      job_ready_o   <= 1'b0;
      x_left_q      <= job_x_length_i;
      more_o        <= job_x_length_i != '0;
      unsupported_q <= job_operation_i != Operation || job_y_length_i != '0;
    end
    if (new_job_q) active_o <= !unsupported_q;

    if (receive_word_i || receive_command_i || send_i) begin
      bytes_q <= Count'(receive_command_i ? CommandBytes : WordBytes);
    end
    if (receive_word_i || receive_command_i) x_ready_o <= 1'b1;
    if (send_i) begin
      buffer_q  <= (8 * BufferBytes)'(word_i);
      z_valid_o <= 1'b1;
    end

    if (transfer) begin
      buffer_q <= {buffer_q[8*(BufferBytes-1)-1:0], x_digit_i};
      bytes_q  <= bytes_q - Count'(1);
      if (x_ready_o) begin
        x_left_q <= x_left_q - Length'(1);
        more_o   <= x_left_q != Length'(1);
      end
      if (bytes_q == Count'(1) || z_last_o) {x_ready_o, z_valid_o, z_last_o, z_refused_o} <= '0;
      done_o      <= bytes_q == Count'(1) && !z_last_o;
      job_ready_o <= z_last_o;
    end

    // The job ends at the client's request, or if it is unsupported, or if x runs out in a receive.
    if (end_i || refuse_i || (new_job_q && unsupported_q) || (x_ready_o && !more_o)) begin
      {active_o, x_ready_o} <= '0;
      {z_valid_o, z_last_o} <= '1;
      z_refused_o           <= !end_i;
    end
    if (rst_i) begin
      {active_o, new_job_q, x_ready_o, z_valid_o, z_last_o, z_refused_o} <= '0;
      job_ready_o <= 1'b1;
    end
  end
endmodule
