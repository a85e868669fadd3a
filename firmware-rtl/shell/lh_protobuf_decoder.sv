// Decodes the protobuf wire format a byte a cycle, into numbers and bytes tagged with their field.
// Fields may come in any order; those that nobody listens for are skipped.

module lh_protobuf_decoder (
  input  logic        clk_i,
  // High for a cycle to start a new message.
  input  logic        clear_i,
  input  logic        valid_i,
  input  logic [7:0]  data_i,
  // The field's number, or 0 if that is above 15.
  output logic [3:0]  field_o,
  output logic        number_valid_o,
  output logic [31:0] number_o,
  // High if the number did not fit 32 bits.
  output logic        number_cut_o,
  output logic        byte_valid_o,
  output logic [7:0]  byte_o,
  // High if the bytes so far are a whole message.
  output logic        complete_o
);
  typedef enum logic [2:0] {Tag, Number, Size, Bytes, Fixed, Broken} state_e;

  localparam logic [2:0] WireVarint = 3'd0, WireFixed64 = 3'd1;
  localparam logic [2:0] WireSized = 3'd2, WireFixed32 = 3'd5;

  state_e      state_q;
  // Which of a varint's ten bytes comes next.
  logic [9:0]  place_q;
  logic [2:0]  wire_type_q, wire_type;
  logic [15:0] left_q;
  logic        more, nonzero;

  assign more       = data_i[7];
  assign nonzero    = data_i[6:0] != '0;
  assign wire_type  = place_q[0] ? data_i[2:0] : wire_type_q;
  assign complete_o = state_q == Tag && place_q[0];

  always_ff @(posedge clk_i) begin
    number_valid_o <= valid_i && state_q == Number && !more;
    byte_valid_o   <= valid_i && state_q == Bytes;

    if (valid_i) begin
      byte_o  <= data_i;
      place_q <= more ? place_q << 1 : 10'd1;
      case (state_q)
        Tag: begin
          wire_type_q <= wire_type;
          field_o     <= place_q[0] ? data_i[6:3] : nonzero ? '0 : field_o;
          left_q      <= wire_type == WireFixed64 ? 16'd8 : 16'd4;
          if (!more) begin
            case (wire_type)
              WireVarint:               state_q <= Number;
              WireSized:                state_q <= Size;
              WireFixed32, WireFixed64: state_q <= Fixed;
              default:                  state_q <= Broken;
            endcase
            // No field has the number 0.
            if (place_q[0] && data_i[6:3] == '0) state_q <= Broken;
          end
        end
        Number: begin
          if (place_q[0]) number_o <= 32'(data_i[6:0]);
          if (place_q[1]) number_o[13:7] <= data_i[6:0];
          if (place_q[2]) number_o[20:14] <= data_i[6:0];
          if (place_q[3]) number_o[27:21] <= data_i[6:0];
          if (place_q[4]) number_o[31:28] <= data_i[3:0];
          number_cut_o <= !place_q[0] && (number_cut_o || (place_q[4] && data_i[6:4] != '0)
                                                       || (place_q[9:5] != '0 && nonzero));
          if (!more) state_q <= Tag;
        end
        Size: begin
          if (place_q[0]) left_q <= 16'(data_i[6:0]);
          if (place_q[1]) left_q[13:7] <= data_i[6:0];
          if (place_q[2]) left_q[15:14] <= data_i[1:0];
          if (!more) state_q <= nonzero || (!place_q[0] && left_q != '0) ? Bytes : Tag;
          if ((place_q[2] && data_i[6:2] != '0) || (place_q[9:3] != '0 && nonzero)) begin
            state_q <= Broken;
          end
        end
        Bytes, Fixed: begin
          place_q <= 10'd1;
          left_q  <= left_q - 16'd1;
          if (left_q == 16'd1) state_q <= Tag;
        end
        default: ;
      endcase
      if (place_q[9] && more) state_q <= Broken;
    end

    if (clear_i) begin
      state_q <= Tag;
      place_q <= 10'd1;
    end
  end
endmodule
