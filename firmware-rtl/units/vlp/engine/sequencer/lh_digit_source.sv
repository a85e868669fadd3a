// Gathers the signed digits of one result, from the engine, from the adder or from the link.
// A signed digit is a word and a sign bit, in two's complement.

module lh_digit_source (
  input  logic                clk_i,
  // High for a cycle to start a result. source_i then holds.
  input  logic                start_i,
  input  lh_seq_pkg::source_t source_i,
  // High from the cycle after start_i until the result is stored.
  input  logic                enable_i,
  input  logic                x_valid_i,
  input  logic [31:0]         x_digit_i,
  input  logic                y_valid_i,
  input  logic [31:0]         y_digit_i,
  // High as the adder takes a digit of x and one of y.
  output logic                adder_takes_o,
  input  logic                link_valid_i,
  output logic                link_ready_o,
  input  logic [31:0]         link_digit_i,
  input  logic                engine_valid_i,
  output logic                engine_ready_o,
  input  logic [32:0]         engine_digit_i,
  input  logic                engine_last_i,
  // High while there is room for more digits, with a margin for those on their way.
  input  logic                room_i,
  output logic                push_o,
  output logic [32:0]         digit_o,
  output logic                last_o
);
  logic [17:0] left_q;
  logic        more_q, ends, column_valid_q, column_last_q, flush_q, link_takes, engine_takes;
  // The sum or difference of two words, with its carry and its sign.
  logic [33:0] column_q;
  logic [31:0] kept_q;
  logic [1:0]  sign_q, sign;

  // A remainder's sign so far, as -1, 0 or 1. Its first digit that is not zero decides.
  assign sign = sign_q != '0 ? sign_q : {engine_digit_i[32], engine_digit_i != '0};

  assign ends           = left_q == 18'd1;
  assign adder_takes_o  = enable_i && source_i.from_adder && more_q && room_i
                       && x_valid_i && (y_valid_i || !source_i.has_y);
  assign link_ready_o   = enable_i && source_i.from_link && more_q && room_i;
  assign engine_ready_o = enable_i && source_i.from_engine && room_i;
  assign link_takes     = link_valid_i && link_ready_o;
  assign engine_takes   = engine_valid_i && engine_ready_o;

  always_ff @(posedge clk_i) begin
    push_o <= 1'b0;
    if (enable_i) begin
      if (adder_takes_o || link_takes || (engine_takes && more_q)) begin
        left_q <= left_q - 18'd1;
        more_q <= !ends;
      end

      // A column keeps its remainder nearest to zero and passes the rest to the digit before it.
      column_valid_q <= adder_takes_o;
      column_last_q  <= ends;
      column_q       <= !source_i.has_y ? 34'(x_digit_i)
                      : source_i.subtracts ? 34'(x_digit_i) - 34'(y_digit_i)
                      : 34'(x_digit_i) + 34'(y_digit_i);
      flush_q        <= column_valid_q && column_last_q;
      if (column_valid_q || flush_q) begin
        push_o  <= 1'b1;
        last_o  <= flush_q;
        digit_o <= 33'($signed(kept_q))
                 + (flush_q ? '0 : 33'($signed(column_q[33:32])) + 33'(column_q[31]));
        kept_q  <= column_q[31:0];
      end

      if (link_takes) begin
        push_o  <= 1'b1;
        last_o  <= ends;
        digit_o <= {1'b0, link_digit_i};
      end

      if (engine_takes) begin
        push_o  <= source_i.wants_remainder ? !more_q : more_q || engine_last_i;
        last_o  <= engine_last_i;
        digit_o <= engine_digit_i;
        if (!more_q && !source_i.wants_remainder) begin
          sign_q  <= sign;
          digit_o <= 33'($signed(sign));
        end
      end
    end

    if (start_i) begin
      left_q         <= source_i.count;
      more_q         <= source_i.count != '0;
      kept_q         <= '0;
      sign_q         <= '0;
      column_valid_q <= 1'b0;
      flush_q        <= 1'b0;
    end
  end
endmodule
