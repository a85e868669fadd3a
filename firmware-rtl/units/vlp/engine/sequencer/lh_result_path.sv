// The register memory, and a result's way into it: gathered, converted, normalised and rounded.

module lh_result_path #(
  parameter  int Words = 1024,
  localparam int Addr = $clog2(Words)
) (
  input  logic               clk_i,
  input  logic               rst_i,
  input  logic               read_i,
  input  logic [Addr-1:0]    read_addr_i,
  output logic [31:0]        read_word_o,
  // What follows is steady from start_i to done_o. The modules below explain it.
  input  logic               start_i,
  input  logic               from_engine_i,
  input  logic               from_adder_i,
  input  logic               from_link_i,
  input  logic [17:0]        count_i,
  input  logic               subtracts_i,
  input  logic               has_y_i,
  input  logic               wants_remainder_i,
  input  logic               last_only_borrows_i,
  input  logic               approximate_i,
  // Only the result's sign is wanted, and nothing is stored.
  input  logic               discards_i,
  input  logic [Addr-1:0]    base_i,
  // Where the result goes instead if its digits spell a negative number.
  input  logic [Addr-1:0]    negative_base_i,
  input  logic [15:0]        last_kept_i,
  input  logic [4:0]         last_bit_i,
  input  logic [2:0]         rounding_i,
  input  logic               sign_i,
  input  logic signed [47:0] frame_top_i,
  input  logic               x_valid_i,
  input  logic [31:0]        x_digit_i,
  input  logic               y_valid_i,
  input  logic [31:0]        y_digit_i,
  output logic               adder_takes_o,
  input  logic               link_valid_i,
  output logic               link_ready_o,
  input  logic [31:0]        link_digit_i,
  input  logic               engine_valid_i,
  output logic               engine_ready_o,
  input  logic [32:0]        engine_digit_i,
  input  logic               engine_last_i,
  output logic               done_o,
  output logic               digits_negative_o,
  output logic               doubtful_o,
  output logic               inexact_o,
  output logic signed [47:0] top_o,
  output logic [15:0]        words_o
);
  logic            enable_q, room, push, last, plain_valid, plain_end, stores, stored, beyond;
  logic            rounder_reads, rounder_writes;
  logic [32:0]     digit;
  logic [31:0]     plain, store_word, rounder_word;
  logic [17:0]     leading_digits;
  logic [5:0]      leading_bits;
  logic [15:0]     stored_words;
  logic [63:0]     tail;
  logic [Addr-1:0] base_q, store_addr, rounder_addr;

  always_ff @(posedge clk_i) begin
    enable_q <= !rst_i && (start_i || (enable_q && !stored));
    base_q   <= digits_negative_o ? negative_base_i : base_i;
  end

  lh_digit_source u_source (
    .clk_i, .start_i, .from_engine_i, .from_adder_i, .from_link_i, .count_i, .subtracts_i, .has_y_i,
    .wants_remainder_i, .x_valid_i, .x_digit_i, .y_valid_i, .y_digit_i, .adder_takes_o,
    .link_valid_i, .link_ready_o, .link_digit_i,
    .engine_valid_i, .engine_ready_o, .engine_digit_i, .engine_last_i,
    .enable_i(enable_q),
    .room_i  (room),
    .push_o  (push),
    .digit_o (digit),
    .last_o  (last)
  );

  lh_on_the_fly u_converter (
    .clk_i, .start_i, .last_only_borrows_i,
    .enable_i       (enable_q),
    .push_i         (push),
    .digit_i        (digit),
    .last_i         (last),
    .room_o         (room),
    .negative_o     (digits_negative_o),
    .leading_zeros_o(leading_digits),
    .valid_o        (plain_valid),
    .digit_o        (plain),
    .end_o          (plain_end)
  );

  lh_normaliser #(.Addr(Addr)) u_normaliser (
    .clk_i, .start_i, .last_kept_i,
    .enable_i      (enable_q),
    .base_i        (base_q),
    .valid_i       (plain_valid),
    .digit_i       (plain),
    .end_i         (plain_end),
    .write_o       (stores),
    .addr_o        (store_addr),
    .word_o        (store_word),
    .done_o        (stored),
    .leading_bits_o(leading_bits),
    .words_o       (stored_words),
    .tail_o        (tail),
    .beyond_o      (beyond)
  );

  lh_rounder #(.Addr(Addr)) u_rounder (
    .clk_i, .rst_i, .last_kept_i, .last_bit_i, .rounding_i, .approximate_i, .frame_top_i,
    .done_o, .doubtful_o, .inexact_o, .top_o, .words_o,
    .start_i         (stored && enable_q),
    .base_i          (base_q),
    .negative_i      (sign_i != digits_negative_o),
    .leading_digits_i(leading_digits),
    .leading_bits_i  (leading_bits),
    .words_i         (stored_words),
    .tail_i          (tail),
    .beyond_i        (beyond),
    .read_o          (rounder_reads),
    .write_o         (rounder_writes),
    .addr_o          (rounder_addr),
    .word_o          (rounder_word),
    .stored_i        (read_word_o)
  );

  lh_register_file #(.Words(Words)) u_registers (
    .clk_i,
    .write_i     ((stores || rounder_writes) && !discards_i),
    .write_addr_i(stores ? store_addr : rounder_addr),
    .write_word_i(stores ? store_word : rounder_word),
    .read_i      (read_i || rounder_reads),
    .read_addr_i (rounder_reads ? rounder_addr : read_addr_i),
    .read_word_o
  );
endmodule
