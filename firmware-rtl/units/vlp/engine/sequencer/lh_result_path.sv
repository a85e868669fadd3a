// The register memory, and a result's way into it: gathered, converted, normalised and rounded.

module lh_result_path #(
  parameter int Words = 1024
) (
  input  logic                     clk_i,
  input  logic                     rst_i,
  // High to read the register memory, whose word comes three cycles later.
  input  logic                     read_i,
  input  logic [15:0]              read_addr_i,
  output logic [31:0]              read_word_o,
  // High for a cycle to start a pass. The four bundles below hold until done_o.
  input  logic                     start_i,
  input  lh_seq_pkg::source_t      source_i,
  input  lh_seq_pkg::frame_t       frame_i,
  input  lh_seq_pkg::rounding_t    rounding_i,
  input  lh_seq_pkg::destination_t destination_i,
  input  logic                     x_valid_i,
  input  logic [31:0]              x_digit_i,
  input  logic                     y_valid_i,
  input  logic [31:0]              y_digit_i,
  // High as the adder takes a digit of x and one of y.
  output logic                     adder_takes_o,
  input  logic                     link_valid_i,
  output logic                     link_ready_o,
  input  logic [31:0]              link_digit_i,
  input  logic                     engine_valid_i,
  output logic                     engine_ready_o,
  input  logic [32:0]              engine_digit_i,
  input  logic                     engine_last_i,
  // High for a cycle when the result is stored and rounded. The outputs below then hold.
  output logic                     done_o,
  // High if the value of the signed digits is negative.
  output logic                     digits_negative_o,
  output lh_seq_pkg::rounded_t     rounded_o
);
  logic        enable_q, room, push, last, plain_valid, plain_end, stores, stored;
  logic        rounder_reads, rounder_writes;
  logic [32:0] digit;
  logic [31:0] plain, store_word, rounder_word;
  logic [17:0] leading_digits;
  logic [15:0] base_q, store_addr, rounder_addr;

  lh_seq_pkg::normalised_t normalised;

  always_ff @(posedge clk_i) begin
    enable_q <= !rst_i && (start_i || (enable_q && !stored));
    base_q   <= digits_negative_o ? destination_i.negative_base : destination_i.base;
  end

  lh_digit_source u_source (
    .clk_i, .start_i, .source_i, .x_valid_i, .x_digit_i, .y_valid_i, .y_digit_i, .adder_takes_o,
    .link_valid_i, .link_ready_o, .link_digit_i,
    .engine_valid_i, .engine_ready_o, .engine_digit_i, .engine_last_i,
    .enable_i(enable_q),
    .room_i  (room),
    .push_o  (push),
    .digit_o (digit),
    .last_o  (last)
  );

  lh_on_the_fly u_converter (
    .clk_i, .start_i,
    .last_only_borrows_i(frame_i.last_only_borrows),
    .enable_i           (enable_q),
    .push_i             (push),
    .digit_i            (digit),
    .last_i             (last),
    .room_o             (room),
    .negative_o         (digits_negative_o),
    .leading_zeros_o    (leading_digits),
    .valid_o            (plain_valid),
    .digit_o            (plain),
    .end_o              (plain_end)
  );

  lh_normaliser u_normaliser (
    .clk_i, .start_i,
    .last_word_i (rounding_i.last_word),
    .enable_i    (enable_q),
    .base_i      (base_q),
    .valid_i     (plain_valid),
    .digit_i     (plain),
    .end_i       (plain_end),
    .write_o     (stores),
    .addr_o      (store_addr),
    .word_o      (store_word),
    .done_o      (stored),
    .normalised_o(normalised)
  );

  lh_rounder u_rounder (
    .clk_i, .rst_i, .rounding_i, .done_o, .rounded_o,
    .start_i         (stored && enable_q),
    .base_i          (base_q),
    .negative_i      (frame_i.negative != digits_negative_o),
    .approximate_i   (frame_i.approximate),
    .frame_top_i     (frame_i.top),
    .leading_digits_i(leading_digits),
    .normalised_i    (normalised),
    .read_o          (rounder_reads),
    .write_o         (rounder_writes),
    .addr_o          (rounder_addr),
    .word_o          (rounder_word),
    .stored_i        (read_word_o)
  );

  lh_register_file #(.Words(Words)) u_registers (
    .clk_i,
    .write_i     ((stores || rounder_writes) && !destination_i.discards),
    .write_addr_i(stores ? store_addr : rounder_addr),
    .write_word_i(stores ? store_word : rounder_word),
    .read_i      (read_i || rounder_reads),
    .read_addr_i (rounder_reads ? rounder_addr : read_addr_i),
    .read_word_o
  );
endmodule
