// Writes a program's z stream: the value of each Output instruction, and last the status word.

module lh_program_output (
  input  logic               clk_i,
  input  logic               rst_i,
  // High until sent_o to send a value. Its tag and description come a cycle ahead, and hold.
  input  logic               send_value_i,
  input  logic [23:0]        tag_i,
  input  lh_seq_pkg::value_t value_i,
  // The value's words.
  input  logic               word_valid_i,
  output logic               word_ready_o,
  input  logic [31:0]        word_i,
  // With send_value_i: high as the value's last word is taken in.
  output logic               sent_o,
  // High to send the status word, until that has left on z.
  input  logic               send_status_i,
  input  logic [31:0]        status_word_i,
  // High in a cycle that is lost to backpressure on z.
  output logic               stalled_o,
  output logic               z_valid_o,
  input  logic               z_ready_i,
  output logic [31:0]        z_word_o,
  output logic               z_last_o
);
  localparam logic [1:0] HeaderWords = 2'd3;

  logic        valid_q, last_q, status_sent_q, skid_ready, free, in_header;
  logic [31:0] word_q;
  logic [1:0]  header_q;
  logic [15:0] left_q;

  // Backpressure stops here, and has no combinational path to the register reader.
  lh_skid #(.Width(33)) u_z (
    .clk_i, .rst_i,
    .valid_i(valid_q),
    .ready_o(skid_ready),
    .data_i ({last_q, word_q}),
    .valid_o(z_valid_o),
    .ready_i(z_ready_i),
    .data_o ({z_last_o, z_word_o})
  );

  assign free         = !valid_q || skid_ready;
  assign in_header    = header_q != HeaderWords;
  assign word_ready_o = send_value_i && free && !in_header;
  assign sent_o       = free && (in_header ? header_q == HeaderWords - 2'd1 && left_q == '0
                                           : word_valid_i && left_q == 16'd1);
  assign stalled_o    = status_sent_q ? z_valid_o && !z_ready_i
                                      : !free && (send_value_i || send_status_i);

  task automatic send(input logic [31:0] word, input logic last);
    valid_q <= 1'b1;
    word_q  <= word;
    last_q  <= last;
  endtask

  always_ff @(posedge clk_i) begin
    if (skid_ready) valid_q <= 1'b0;

    if (!send_value_i) begin
      header_q <= '0;
      left_q   <= value_i.words;
    end else if (free && in_header) begin
      header_q <= header_q + 2'd1;
      case (header_q)
        2'd0:    send({tag_i, 5'b0, value_i.kind, value_i.negative}, 1'b0);
        2'd1:    send(value_i.top[47:16], 1'b0);
        default: send({value_i.top[15:0], value_i.words}, 1'b0);
      endcase
    end else if (free && word_valid_i) begin
      left_q <= left_q - 16'd1;
      send(word_i, 1'b0);
    end

    status_sent_q <= send_status_i && (status_sent_q || free);
    if (send_status_i && !status_sent_q && free) send(status_word_i, 1'b1);

    if (rst_i) valid_q <= 1'b0;
  end
endmodule
