// The FT245 synchronous FIFO bus of an FT232H or FT2232H, and the async FIFOs to and from its
// 60 MHz clock domain. A byte moves on each edge where its strobe (RD#, WR#) and its flag
// (RXF#, TXE#) are both low.

module lh_ft245 (
  input  logic       clk_i,
  input  logic       rst_i,
  output logic       rx_valid_o,
  output logic [7:0] rx_data_o,
  input  logic       tx_valid_i,
  output logic       tx_ready_o,
  input  logic [7:0] tx_data_i,
  input  logic       ft_clk_i,
  input  logic       ft_rxf_ni,
  input  logic       ft_txe_ni,
  output logic       ft_oe_no,
  output logic       ft_rd_no,
  output logic       ft_wr_no,
  input  logic [7:0] ft_data_i,
  output logic [7:0] ft_data_o,
  // High while ft_data_o is to be driven onto the bus.
  output logic       ft_drive_o
);
  // The chip's clock starts only once the host selects this mode, long after our reset. So the
  // reset is a request, held until the chip's clock domain is seen to obey it.
  logic       reset_asked_q, reset_meta_q, ft_rst_q, down_q;
  logic [2:0] reset_seen_q;

  always_ff @(posedge clk_i) begin
    reset_seen_q  <= {reset_seen_q[1:0], ft_rst_q};
    reset_asked_q <= rst_i || (reset_asked_q && !reset_seen_q[2]);
    down_q        <= rst_i || reset_asked_q || reset_seen_q[2];
  end

  always_ff @(posedge ft_clk_i) {ft_rst_q, reset_meta_q} <= {reset_meta_q, reset_asked_q};

  logic       received_q, rx_room, unsent, sent;
  logic [7:0] received_data_q;

  lh_async_fifo u_rx (
    .write_clk_i(ft_clk_i),
    .write_rst_i(ft_rst_q),
    .push_i     (received_q),
    .data_i     (received_data_q),
    .room_o     (rx_room),
    .read_clk_i (clk_i),
    .read_rst_i (down_q),
    .valid_o    (rx_valid_o),
    .ready_i    (1'b1),
    .data_o     (rx_data_o)
  );

  lh_async_fifo u_tx (
    .write_clk_i(clk_i),
    .write_rst_i(down_q),
    .push_i     (tx_valid_i && tx_ready_o),
    .data_i     (tx_data_i),
    .room_o     (tx_ready_o),
    .read_clk_i (ft_clk_i),
    .read_rst_i (ft_rst_q),
    .valid_o    (unsent),
    .ready_i    (sent),
    .data_o     (ft_data_o)
  );

  // A turn ends after 2^BurstBits cycles if the other direction waits. Each change of direction
  // costs two or three cycles; longer turns waste fewer, and hold the other direction up more.
  localparam int BurstBits = 8;

  logic               enabling_q, reading_q, writing_q, read_last_q, can_read_q, has_space_q;
  logic               can_write, idle;
  logic [BurstBits:0] burst_q;

  assign can_write  = unsent && has_space_q;
  assign idle       = !enabling_q && !writing_q;
  assign sent       = writing_q && !ft_txe_ni;
  assign ft_oe_no   = !enabling_q;
  assign ft_rd_no   = !reading_q;
  assign ft_wr_no   = !(writing_q && unsent);
  assign ft_drive_o = writing_q && !down_q;

  always_ff @(posedge ft_clk_i) begin
    can_read_q      <= !ft_rxf_ni && rx_room;
    has_space_q     <= !ft_txe_ni;
    received_q      <= reading_q && !ft_rxf_ni;
    received_data_q <= ft_data_i;
    if (!burst_q[BurstBits]) burst_q <= burst_q + (BurstBits + 1)'(1);

    // Every turn passes through an idle cycle, in which nobody drives the bus.
    if (idle) begin
      burst_q <= '0;
      if (can_write && (read_last_q || !can_read_q)) writing_q <= 1'b1;
      else enabling_q <= can_read_q;
    end else if (writing_q) begin
      read_last_q <= 1'b0;
      writing_q   <= can_write && !(burst_q[BurstBits] && can_read_q);
    end else begin
      // OE# must lead RD# by a cycle.
      read_last_q             <= 1'b1;
      {enabling_q, reading_q} <= {2{can_read_q && !(burst_q[BurstBits] && can_write)}};
    end

    if (ft_rst_q) begin
      enabling_q <= 1'b0;
      reading_q  <= 1'b0;
      writing_q  <= 1'b0;
      received_q <= 1'b0;
    end
  end
endmodule
