// Moves one operand's digits from the link into operand RAM, and from there to the unit.
// Digits are written as their bytes arrive, but count only once the frame has proved sound.

module lh_operand_dma #(
  parameter int DigitBits = 8,
  parameter int Depth = 2
) (
  input  logic                           clk_i,
  input  logic                           rst_i,
  input  logic                           byte_valid_i,
  input  logic [7:0]                     byte_i,
  input  logic [15:0]                    filler_i,
  // Asks, at least three cycles after the last byte, whether the digits and the filler fit.
  input  logic                           weigh_i,
  output logic                           fits_o,
  input  logic                           commit_i,
  input  logic                           request_over_i,
  // A job starts and claims this many digits. Those the unit leaves are dropped on discard_i.
  input  logic                           claim_i,
  input  logic [lh_pkg::LengthBits-1:0]  claim_length_i,
  input  logic                           discard_i,
  output logic                           owes_o,
  output logic [15:0]                    taken_o,
  output logic                           valid_o,
  input  logic                           ready_i,
  output logic [DigitBits-1:0]           digit_o
);
  localparam int Addr = $clog2(Depth);
  // A digit never takes less than a byte on the wire, so a byte completes at most one.
  localparam int Field = DigitBits < 8 ? 8 : DigitBits;
  localparam int Held = $clog2(Field + 8);

  logic [Field+6:0]     bits_q;
  logic [Held-1:0]      held_q;
  logic                 completes, complete_q, write_q, overflow_q, room_q, stored_valid, takes;
  logic [DigitBits-1:0] assembled_q;
  logic [Addr:0]        offset_q, count_q, level;

  assign completes = held_q + Held'(8) >= Held'(Field);

  always_ff @(posedge clk_i) begin
    complete_q <= byte_valid_i && completes;
    if (byte_valid_i) begin
      bits_q <= (Field + 7)'({bits_q, byte_i});
      held_q <= completes ? held_q - Held'(Field - 8) : held_q + Held'(8);
    end

    write_q <= complete_q;
    if (complete_q) assembled_q <= DigitBits'(bits_q >> (Field % 8 == 0 ? 3'd0 : held_q[2:0]));
    if (write_q) begin
      if (room_q) offset_q <= offset_q + (Addr + 1)'(1);
      else overflow_q <= 1'b1;
    end
    if (complete_q) room_q <= level + offset_q < (Addr + 1)'(write_q ? Depth - 1 : Depth);
    if (weigh_i) begin
      count_q <= offset_q + (Addr + 1)'(filler_i);
      fits_o  <= !overflow_q && 18'(level) + 18'(offset_q) + 18'(filler_i) <= 18'(Depth);
    end

    if (rst_i || request_over_i) begin
      held_q     <= '0;
      offset_q   <= '0;
      overflow_q <= 1'b0;
    end
  end

  lh_queue #(.Width(DigitBits), .Depth(Depth)) u_ram (
    .clk_i, .rst_i, .commit_i,
    .write_i       (write_q && room_q),
    .write_offset_i(offset_q[Addr-1:0]),
    .write_data_i  (assembled_q),
    .commit_count_i(count_q),
    .level_o       (level),
    .valid_o       (stored_valid),
    .ready_i       (takes),
    .data_o        (digit_o)
  );

  logic [lh_pkg::LengthBits-1:0] owed_q;

  assign valid_o = stored_valid && owes_o;
  assign takes   = valid_o && (ready_i || discard_i);

  always_ff @(posedge clk_i) begin
    if (claim_i) begin
      owed_q <= claim_length_i;
      owes_o <= claim_length_i != '0;
    end else if (takes) begin
      owed_q  <= owed_q - lh_pkg::LengthBits'(1);
      owes_o  <= owed_q != lh_pkg::LengthBits'(1);
      taken_o <= taken_o + 16'd1;
    end
    if (rst_i) begin
      owes_o  <= 1'b0;
      taken_o <= '0;
    end
  end
endmodule
