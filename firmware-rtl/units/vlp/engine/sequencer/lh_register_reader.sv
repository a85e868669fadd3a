// Streams two registers' words, x and y, from the one read port of the register memory.
// Each stream starts with a number of zero bits and runs on into zeros, which is how values are
// aligned: nothing is ever shifted in memory. A name ending in a number belongs to that stage.

module lh_register_reader (
  input  logic                clk_i,
  input  logic                rst_i,
  // High for a cycle to drop what is left of the streams.
  input  logic                flush_i,
  // High for a cycle to start the two streams.
  input  logic                start_i,
  input  lh_seq_pkg::stream_t x_i,
  input  lh_seq_pkg::stream_t y_i,
  output logic                x_valid_o,
  input  logic                x_ready_i,
  output logic [31:0]         x_digit_o,
  output logic                y_valid_o,
  input  logic                y_ready_i,
  output logic [31:0]         y_digit_o,
  // High to read the register memory, whose word comes three cycles later.
  output logic                read1_o,
  output logic [15:0]         addr1_o,
  input  logic [31:0]         word4_i
);
  // A FIFO that is under half full has room for all the reads under way.
  localparam int Depth = 16;

  logic [15:0] x_addr_q, y_addr_q, x_words_q, y_words_q;
  logic [17:0] x_lead_q, y_lead_q, x_left_q, y_left_q;
  logic [4:0]  x_shift_q, y_shift_q, x_level, y_level;
  logic        x_more_q, y_more_q, x_wants, y_wants, takes_y;
  logic [5:1]  valid_q, is_y_q;
  logic [31:0] x_before_q, y_before_q, digit5_q;

  assign x_wants = x_more_q && x_level < 5'(Depth / 2);
  assign y_wants = y_more_q && y_level < 5'(Depth / 2);
  assign takes_y = y_wants && (!x_wants || !is_y_q[1]);

  always_ff @(posedge clk_i) begin
    valid_q <= {valid_q[4:1], x_wants || y_wants};
    is_y_q  <= {is_y_q[4:1], takes_y};
    read1_o <= 1'b0;
    if (takes_y) begin
      y_left_q <= y_left_q - 18'd1;
      y_more_q <= y_left_q != 18'd1;
      addr1_o  <= y_addr_q;
      if (y_lead_q != '0) begin
        y_lead_q <= y_lead_q - 18'd1;
      end else if (y_words_q != '0) begin
        read1_o   <= 1'b1;
        y_addr_q  <= y_addr_q + 16'd1;
        y_words_q <= y_words_q - 16'd1;
      end
    end else if (x_wants) begin
      x_left_q <= x_left_q - 18'd1;
      x_more_q <= x_left_q != 18'd1;
      addr1_o  <= x_addr_q;
      if (x_lead_q != '0) begin
        x_lead_q <= x_lead_q - 18'd1;
      end else if (x_words_q != '0) begin
        read1_o   <= 1'b1;
        x_addr_q  <= x_addr_q + 16'd1;
        x_words_q <= x_words_q - 16'd1;
      end
    end

    if (valid_q[4]) begin
      digit5_q <= 32'({is_y_q[4] ? y_before_q : x_before_q, word4_i}
                      >> (is_y_q[4] ? y_shift_q : x_shift_q));
      if (is_y_q[4]) y_before_q <= word4_i;
      else x_before_q <= word4_i;
    end

    if (start_i) begin
      x_addr_q              <= x_i.base;
      x_words_q             <= x_i.words;
      {x_lead_q, x_shift_q} <= x_i.zeros;
      x_left_q              <= x_i.count;
      x_more_q              <= x_i.count != '0;
      x_before_q            <= '0;
      y_addr_q              <= y_i.base;
      y_words_q             <= y_i.words;
      {y_lead_q, y_shift_q} <= y_i.zeros;
      y_left_q              <= y_i.count;
      y_more_q              <= y_i.count != '0;
      y_before_q            <= '0;
    end
    if (rst_i || flush_i) begin
      x_more_q <= 1'b0;
      y_more_q <= 1'b0;
      valid_q  <= '0;
    end
  end

  lh_fifo #(.Width(32), .Depth(Depth)) u_x (
    .clk_i,
    .rst_i  (rst_i || flush_i),
    .push_i (valid_q[5] && !is_y_q[5]),
    .data_i (digit5_q),
    .level_o(x_level),
    .valid_o(x_valid_o),
    .ready_i(x_ready_i),
    .data_o (x_digit_o)
  );

  lh_fifo #(.Width(32), .Depth(Depth)) u_y (
    .clk_i,
    .rst_i  (rst_i || flush_i),
    .push_i (valid_q[5] && is_y_q[5]),
    .data_i (digit5_q),
    .level_o(y_level),
    .valid_o(y_valid_o),
    .ready_i(y_ready_i),
    .data_o (y_digit_o)
  );
endmodule
