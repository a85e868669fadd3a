// Gathers the signed digits of one result, from the engine, from the adder or from the link.

module lh_digit_source (
  input  logic        clk_i,
  input  logic        start_i,
  input  logic        enable_i,
  // Exactly one of these, steady from start_i on.
  input  logic        from_engine_i,
  input  logic        from_adder_i,
  input  logic        from_link_i,
  // For the adder and the link, the number of digits. For the engine, how many of its digits make
  // the quotient or root; what follows is the remainder.
  input  logic [17:0] count_i,
  input  logic        subtracts_i,
  input  logic        has_y_i,
  // The engine's remainder is the result, rather than one more digit that holds only its sign.
  input  logic        wants_remainder_i,
  input  logic        x_valid_i,
  input  logic [31:0] x_digit_i,
  input  logic        y_valid_i,
  input  logic [31:0] y_digit_i,
  output logic        adder_takes_o,
  input  logic        link_valid_i,
  output logic        link_ready_o,
  input  logic [31:0] link_digit_i,
  input  logic        engine_valid_i,
  output logic        engine_ready_o,
  input  logic [32:0] engine_digit_i,
  input  logic        engine_last_i,
  input  logic        room_i,
  output logic        push_o,
  output logic [32:0] digit_o,
  output logic        last_o
);
  logic [17:0] left_q;
  logic        more_q, ends, column_valid_q, column_last_q, flush_q, link_takes, engine_takes;
  logic [33:0] column_q;
  logic [31:0] kept_q;
  logic [1:0]  sign_q;

  assign ends           = left_q == 18'd1;
  assign adder_takes_o  = enable_i && from_adder_i && more_q && room_i && x_valid_i && (y_valid_i || !has_y_i);
  assign link_ready_o   = enable_i && from_link_i && more_q && room_i;
  assign engine_ready_o = enable_i && from_engine_i && room_i;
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
      column_q       <= !has_y_i ? 34'(x_digit_i)
                      : subtracts_i ? 34'(x_digit_i) - 34'(y_digit_i) : 34'(x_digit_i) + 34'(y_digit_i);
      flush_q        <= column_valid_q && column_last_q;
      if (column_valid_q || flush_q) begin
        push_o  <= 1'b1;
        last_o  <= flush_q;
        digit_o <= 33'($signed(kept_q)) + (flush_q ? '0 : 33'($signed(column_q[33:32])) + 33'(column_q[31]));
        kept_q  <= column_q[31:0];
      end

      if (link_takes) begin
        push_o  <= 1'b1;
        last_o  <= ends;
        digit_o <= {1'b0, link_digit_i};
      end

      if (engine_takes) begin
        push_o  <= wants_remainder_i ? !more_q : more_q || engine_last_i;
        last_o  <= engine_last_i;
        digit_o <= engine_digit_i;
        if (!more_q && !wants_remainder_i) begin
          // The first digit that is not zero decides the sign.
          if (sign_q == '0) sign_q <= {engine_digit_i[32], engine_digit_i != '0};
          digit_o <= 33'($signed(sign_q != '0 ? sign_q : {engine_digit_i[32], engine_digit_i != '0}));
        end
      end
    end

    if (start_i) begin
      left_q         <= count_i;
      more_q         <= count_i != '0;
      kept_q         <= '0;
      sign_q         <= '0;
      column_valid_q <= 1'b0;
      flush_q        <= 1'b0;
    end
  end
endmodule
