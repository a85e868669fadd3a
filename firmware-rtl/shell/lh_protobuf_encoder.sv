// Walks a field table and writes a protobuf message. Fields that are zero or empty are left out,
// except the first, so that no message is empty.

module lh_protobuf_encoder (
  input  logic        clk_i,
  input  logic        rst_i,
  // High for a cycle to start a message.
  input  logic        start_i,
  // The table's row, and what it holds: a number, or the size of the bytes to come.
  output logic [3:0]  row_o,
  input  logic [7:0]  tag_i,
  input  logic [31:0] number_i,
  // High if row_o is past the last row.
  input  logic        past_end_i,
  input  logic        bytes_valid_i,
  output logic        bytes_ready_o,
  input  logic [7:0]  bytes_data_i,
  output logic        valid_o,
  input  logic        ready_i,
  output logic [7:0]  data_o,
  // High for a cycle of its own, after the message's last byte.
  output logic        end_o
);
  typedef enum logic [2:0] {Idle, Fetch, Consider, Tag, Varint, Bytes} state_e;

  state_e      state_q;
  logic [7:0]  tag_q;
  logic [31:0] number_q;
  logic [15:0] left_q;
  logic        more, sized;

  assign more          = number_q[31:7] != '0;
  assign sized         = tag_q[1];
  assign bytes_ready_o = state_q == Bytes && ready_i;
  assign valid_o       = state_q == Tag || state_q == Varint || (state_q == Bytes && bytes_valid_i);
  assign data_o        = state_q == Tag ? tag_q
                       : state_q == Varint ? {more, number_q[6:0]} : bytes_data_i;

  always_ff @(posedge clk_i) begin
    end_o <= state_q == Fetch && past_end_i;
    case (state_q)
      Idle: begin
        row_o <= '0;
        if (start_i) state_q <= Fetch;
      end
      Fetch: begin
        tag_q    <= tag_i;
        number_q <= number_i;
        row_o    <= row_o + 4'd1;
        state_q  <= past_end_i ? Idle : Consider;
      end
      Consider: begin
        left_q  <= number_q[15:0];
        state_q <= number_q != '0 || row_o == 4'd1 ? Tag : Fetch;
      end
      Tag: if (ready_i) state_q <= Varint;
      Varint: if (ready_i) begin
        number_q <= number_q >> 7;
        if (!more) state_q <= sized ? Bytes : Fetch;
      end
      default: if (valid_o && ready_i) begin
        left_q <= left_q - 16'd1;
        if (left_q == 16'd1) state_q <= Fetch;
      end
    endcase
    if (rst_i) begin
      state_q <= Idle;
      end_o   <= 1'b0;
    end
  end
endmodule
