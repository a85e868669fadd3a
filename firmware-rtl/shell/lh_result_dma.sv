// Keeps a unit's result digits in RAM until a reply claims them, then packs them into bytes.

module lh_result_dma #(
  parameter  int DigitBits = 8,
  parameter  int Depth = 4,
  localparam int Addr = $clog2(Depth)
) (
  input  logic                 clk_i,
  input  logic                 rst_i,
  input  logic                 push_i,
  input  logic [DigitBits-1:0] digit_i,
  // High while a digit may be pushed.
  output logic                 room_o,
  // High for a cycle as a reply takes claim_count_i digits. byte_count_o follows two cycles later.
  input  logic                 claim_i,
  input  logic [Addr:0]        claim_count_i,
  output logic [15:0]          byte_count_o,
  output logic                 byte_valid_o,
  input  logic                 byte_ready_i,
  output logic [7:0]           byte_o
);
  // A digit never takes less than a byte on the wire, so padding cannot look like one.
  localparam int Field = DigitBits < 8 ? 8 : DigitBits;
  // Room for a digit behind two bytes, so that fetching never leaves a gap in the output.
  localparam int Buffer = Field + 15;
  localparam int Held = $clog2(Buffer + 1);

  logic [Addr:0]        level, left_q;
  logic [DigitBits-1:0] digit;
  logic [Buffer-1:0]    bits_q;
  logic [Held-1:0]      held_q;
  logic                 digit_valid, more_q, claimed_q, wants_digit, fetches, pads, emits;

  lh_fifo #(.Width(DigitBits), .Depth(Depth)) u_ram (
    .clk_i, .rst_i, .push_i,
    .data_i (digit_i),
    .level_o(level),
    .valid_o(digit_valid),
    .ready_i(wants_digit),
    .data_o (digit)
  );

  assign wants_digit = more_q && held_q < Held'(16);
  assign fetches     = wants_digit && digit_valid;
  assign pads        = !more_q && held_q != '0 && held_q < Held'(8);
  assign emits       = held_q >= Held'(8) && (!byte_valid_o || byte_ready_i);

  // Shifts and adds, so that no multiplier is spent on a constant.
  function automatic logic [15:0] bytes_for(input logic [Addr:0] digits);
    // Three bits more than the count of bytes.
    logic [18:0] bits;
    bits = 19'd7;
    for (int i = 0; i < 16; i++) if (((Field >> i) & 1) != 0) bits = bits + (19'(digits) << i);
    bytes_for = 16'(bits >> 3);
  endfunction

  always_ff @(posedge clk_i) begin
    room_o    <= level < (Addr + 1)'(Depth - 1);
    claimed_q <= claim_i;
    if (claimed_q) byte_count_o <= bytes_for(left_q);

    if (claim_i) begin
      left_q <= claim_count_i;
      more_q <= claim_count_i != '0;
    end else if (fetches) begin
      left_q <= left_q - (Addr + 1)'(1);
      more_q <= left_q != (Addr + 1)'(1);
    end

    if (byte_ready_i) byte_valid_o <= 1'b0;
    if (emits) begin
      byte_valid_o <= 1'b1;
      byte_o       <= 8'(bits_q >> (held_q - Held'(8)));
    end
    if (fetches) begin
      bits_q <= {bits_q[14:0], Field'(digit)};
      held_q <= held_q + (emits ? Held'(Field - 8) : Held'(Field));
    end else if (pads) begin
      bits_q <= bits_q << 1;
      held_q <= held_q + Held'(1);
    end else if (emits) begin
      held_q <= held_q - Held'(8);
    end

    if (rst_i) begin
      more_q       <= 1'b0;
      held_q       <= '0;
      byte_valid_o <= 1'b0;
    end
  end
endmodule
