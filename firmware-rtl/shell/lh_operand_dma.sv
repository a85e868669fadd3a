// Moves one operand's digits from the link into operand RAM, and from there to the unit.
// Digits are written as their bytes arrive, but count only once the frame has proved good.

module lh_operand_dma #(
  parameter  int DigitBits = 8,
  parameter  int Depth = 2,
  localparam int Length = lh_pkg::LengthBits
) (
  input  logic                 clk_i,
  input  logic                 rst_i,
  input  logic                 byte_valid_i,
  input  logic [7:0]           byte_i,
  // The number of digits of any value to add after those sent.
  input  logic [15:0]          filler_i,
  // High for a cycle, at least three after the last byte, to ask whether the digits fit.
  input  logic                 weigh_i,
  // High from the next cycle on if they and the filler do.
  output logic                 fits_o,
  // High for a cycle to keep the request's digits.
  input  logic                 commit_i,
  // High for a cycle as the request is committed or dropped.
  input  logic                 request_over_i,
  // High for a cycle as a job starts, which claims claim_length_i digits.
  input  logic                 claim_i,
  input  logic [Length-1:0]    claim_length_i,
  // High to drop the claimed digits that the unit has left.
  input  logic                 discard_i,
  // High while any claimed digit has yet to be taken or dropped.
  output logic                 owes_o,
  // Digits taken or dropped so far, modulo 2^16.
  output logic [15:0]          taken_o,
  output logic                 valid_o,
  input  logic                 ready_i,
  output logic [DigitBits-1:0] digit_o
);
  localparam int Addr = $clog2(Depth);
  // A digit never takes less than a byte on the wire, so a byte completes at most one.
  localparam int Field = DigitBits < 8 ? 8 : DigitBits;
  localparam int Held = $clog2(Field + 8);

  // A digit, and up to seven bits of the next.
  logic [Field+6:0]     bits_q;
  logic [Held-1:0]      held_q;
  logic                 completes, complete_q, write_q, overflow_q, room_q, stored_valid, takes;
  logic [DigitBits-1:0] assembled_q;
  logic [Addr:0]        offset_q, count_q, level_q;

  assign completes = held_q + Held'(8) >= Held'(Field);

  always_ff @(posedge clk_i) begin
    complete_q <= byte_valid_i && completes;
    if (byte_valid_i) begin
      bits_q <= {bits_q[Field-2:0], byte_i};
      held_q <= completes ? held_q - Held'(Field - 8) : held_q + Held'(8);
    end

    write_q <= complete_q;
    if (complete_q) assembled_q <= DigitBits'(bits_q >> (Field % 8 == 0 ? 3'd0 : held_q[2:0]));
    if (write_q) begin
      if (room_q) offset_q <= offset_q + (Addr + 1)'(1);
      else overflow_q <= 1'b1;
    end
    if (complete_q) room_q <= level_q + offset_q < (Addr + 1)'(write_q ? Depth - 1 : Depth);
    if (weigh_i) begin
      count_q <= offset_q + (Addr + 1)'(filler_i);
      // Each term is at most 2^16, so their sum has 18 bits.
      fits_o  <= !overflow_q && 18'(level_q) + 18'(offset_q) + 18'(filler_i) <= 18'(Depth);
    end

    if (rst_i || request_over_i) begin
      held_q     <= '0;
      offset_q   <= '0;
      overflow_q <= 1'b0;
    end
  end

  lh_commit_fifo #(.Width(DigitBits), .Depth(Depth)) u_ram (
    .clk_i, .rst_i, .commit_i,
    .write_i       (write_q && room_q),
    .write_offset_i(offset_q[Addr-1:0]),
    .write_data_i  (assembled_q),
    .commit_count_i(count_q),
    .valid_o       (stored_valid),
    .ready_i       (takes),
    .data_o        (digit_o)
  );

  logic [Length-1:0] owed_q;
  logic              taken_q;

  assign valid_o = stored_valid && owes_o;
  assign takes   = valid_o && (ready_i || discard_i);

  always_ff @(posedge clk_i) begin
    // The level falls a cycle late, which keeps ready_i off its adder.
    taken_q <= takes;
    if (commit_i || taken_q) level_q <= level_q + (commit_i ? count_q : '0) - (Addr + 1)'(taken_q);

    if (claim_i) begin
      owed_q <= claim_length_i;
      owes_o <= claim_length_i != '0;
    end else if (takes) begin
      owed_q  <= owed_q - Length'(1);
      owes_o  <= owed_q != Length'(1);
      taken_o <= taken_o + 16'd1;
    end
    if (rst_i) begin
      owes_o  <= 1'b0;
      taken_o <= '0;
      taken_q <= 1'b0;
      level_q <= '0;
    end
  end
endmodule
