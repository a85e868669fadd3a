// Keeps every reply until the host acknowledges it, and puts a header on each frame that leaves.
// Replies are numbered by the place of their first byte, so an acknowledgement is an address.

module lh_replay #(
  parameter int Depth = 2048
) (
  input  logic            clk_i,
  input  logic            rst_i,
  // High to forget every reply.
  input  logic            restart_i,
  // High for a cycle to give up the frame being sent.
  input  logic            abandon_i,
  input  logic            message_valid_i,
  output logic            message_ready_o,
  input  logic [7:0]      message_data_i,
  // High for a cycle of its own, after the message's last byte.
  input  logic            message_end_i,
  // The number of the next request, and the host's place in the replies.
  input  logic [15:0]     expected_i,
  input  logic [15:0]     acknowledged_i,
  // High, until answer_taken_o, when answer_i is to be sent ahead of any reply.
  input  logic            answer_valid_i,
  output logic            answer_taken_o,
  input  lh_pkg::answer_t answer_i,
  // High when every complete reply has been sent.
  output logic            line_idle_o,
  output logic            valid_o,
  input  logic            ready_i,
  output logic [7:0]      data_o,
  output logic            last_o
);
  localparam int Addr = $clog2(Depth);
  localparam int HeaderBytes = 5;

  // Places in the stream of reply bytes: freed_q <= sent_q <= complete_q <= written_q.
  logic [15:0]     freed_q, sent_q, complete_q, written_q;
  logic [Addr-1:0] fetch_q;
  logic [7:0]      held_q;
  logic            holding_q, accepts, writes, fetches;
  logic [8:0]      fetched, payload_q;

  // A byte is held back until it is known whether it ends its message.
  assign accepts = message_valid_i && message_ready_o;
  assign writes  = holding_q && (accepts || message_end_i);

  lh_ram #(.Width(9), .Depth(Depth)) u_ram (
    .clk_i,
    .write_i     (writes),
    .write_addr_i(written_q[Addr-1:0]),
    .write_data_i({message_end_i, held_q}),
    .read_i      (fetches),
    .read_addr_i (fetch_q),
    .read_data_o (fetched)
  );

  always_ff @(posedge clk_i) begin
    // The margin covers the byte held back and the cycle that this flag lags.
    message_ready_o <= written_q - freed_q < 16'(Depth - 3);
    if (accepts) held_q <= message_data_i;
    if (accepts || message_end_i) holding_q <= accepts;
    if (writes) written_q <= written_q + 16'd1;
    if (message_end_i) complete_q <= written_q + 16'd1;
    if (restart_i) begin
      holding_q  <= 1'b0;
      written_q  <= '0;
      complete_q <= '0;
    end
  end

  // Memory is freed only between frames, so a frame being sent again is never overwritten.
  typedef enum logic [2:0] {Weigh, Free, CatchUp, Choose, Header, Payload} state_e;

  state_e                   state_q;
  logic [8*HeaderBytes-1:0] header_q;
  logic [HeaderBytes-1:0]   header_byte_q;
  logic [15:0]              offered_q;
  logic                     has_payload_q, plausible_q, passed_q, unsent_q;

  assign valid_o        = state_q == Header || state_q == Payload;
  assign data_o         = state_q == Header ? header_q[8*HeaderBytes-1-:8] : payload_q[7:0];
  assign last_o         = state_q == Header ? header_byte_q[HeaderBytes-1] && !has_payload_q
                                            : payload_q[8];
  assign answer_taken_o = state_q == Choose && answer_valid_i && !abandon_i;
  // The first two header bytes leave time to fill the two stages from the RAM.
  assign fetches        = valid_o && ready_i && (state_q == Payload || header_byte_q[1:0] != '0);

  always_ff @(posedge clk_i) begin
    line_idle_o <= sent_q == complete_q;
    if (fetches) begin
      fetch_q   <= fetch_q + Addr'(1);
      payload_q <= fetched;
    end

    case (state_q)
      Weigh: if (answer_valid_i || !line_idle_o || acknowledged_i != offered_q) begin
        offered_q   <= acknowledged_i;
        plausible_q <= acknowledged_i - freed_q <= complete_q - freed_q;
        passed_q    <= acknowledged_i - freed_q > sent_q - freed_q;
        state_q     <= Free;
      end
      Free: begin
        if (plausible_q) freed_q <= offered_q;
        if (plausible_q && passed_q) sent_q <= offered_q;
        state_q <= CatchUp;
      end
      CatchUp: begin
        unsent_q <= sent_q != complete_q;
        state_q  <= Choose;
      end
      Choose: begin
        header_q      <= answer_valid_i ? {lh_pkg::Version, answer_i}
                                        : {lh_pkg::Version, lh_pkg::FrameReply, sent_q, expected_i};
        header_byte_q <= HeaderBytes'(1);
        has_payload_q <= !answer_valid_i;
        fetch_q       <= sent_q[Addr-1:0];
        // A sync asks for everything unacknowledged again.
        if (answer_valid_i && answer_i.kind == lh_pkg::FrameSynced) sent_q <= freed_q;
        state_q <= answer_valid_i || unsent_q ? Header : Weigh;
      end
      Header: if (ready_i) begin
        header_q      <= header_q << 8;
        header_byte_q <= header_byte_q << 1;
        if (header_byte_q[HeaderBytes-1]) state_q <= has_payload_q ? Payload : Weigh;
      end
      default: if (ready_i) begin
        sent_q <= sent_q + 16'd1;
        if (payload_q[8]) state_q <= Weigh;
      end
    endcase

    if (restart_i) begin
      freed_q     <= '0;
      offered_q   <= '0;
      sent_q      <= '0;
      plausible_q <= 1'b0;
      unsent_q    <= 1'b0;
    end
    if (rst_i || abandon_i) state_q <= Weigh;
  end
endmodule
