// Carries out one arithmetic instruction: settles the special cases, lines the operands up for the
// engine or the adder, and works out the result's sign and exponent.
// A finite value is its sign, and its words read as a fraction in [1/2, 1), times 2^top.

module lh_operator #(
  parameter int Addr = 10
) (
  input  logic               clk_i,
  input  logic               rst_i,
  // The instruction and its registers, steady until done_o.
  input  logic               start_i,
  input  logic [7:0]         opcode_i,
  input  logic [1:0]         sign_change_i,
  input  logic [31:0]        immediate_i,
  input  lh_isa::value_t     a_i,
  input  lh_isa::value_t     b_i,
  input  logic [Addr-1:0]    a_base_i,
  input  logic [Addr-1:0]    b_base_i,
  input  logic [Addr-1:0]    target_base_i,
  input  logic [15:0]        capacity_i,
  input  logic [Addr-1:0]    scratch_base_i,
  output logic               done_o,
  output logic [2:0]         status_o,
  output lh_isa::value_t     result_o,
  // One pass of digits from the registers, through the engine or the adder, to a register.
  output logic               pass_o,
  output logic [Addr-1:0]    x_base_o,
  output logic [15:0]        x_words_o,
  output logic [22:0]        x_zeros_o,
  output logic [17:0]        x_count_o,
  output logic [Addr-1:0]    y_base_o,
  output logic [15:0]        y_words_o,
  output logic [22:0]        y_zeros_o,
  output logic [17:0]        y_count_o,
  output logic               from_engine_o,
  output logic               from_adder_o,
  output logic               from_link_o,
  output logic [2:0]         engine_operation_o,
  output logic [17:0]        precision_o,
  output logic [17:0]        count_o,
  output logic               discards_o,
  output logic               subtracts_o,
  output logic               wants_remainder_o,
  output logic               last_only_borrows_o,
  output logic               approximate_o,
  output logic [Addr-1:0]    negative_base_o,
  output logic [15:0]        last_kept_o,
  output logic [4:0]         last_bit_o,
  output logic [2:0]         rounding_o,
  output logic               sign_o,
  output logic signed [47:0] frame_top_o,
  input  logic               engine_refused_i,
  input  logic               pass_done_i,
  input  logic               digits_negative_i,
  input  logic               doubtful_i,
  input  logic               inexact_i,
  input  logic signed [47:0] top_i,
  input  logic [15:0]        words_i
);
  typedef enum logic [4:0] {
    Idle, Place, Classify, Order, Limit, Clamp, Span, Sum, Product, ShortProduct, Quotient,
    ExactRun, Root, IntegerLengths, IntegerQuotient, IntegerFrame, Pass, Check, Finish
  } state_e;

  state_e             state_q;
  lh_isa::value_t     a_q, b_q;
  logic [21:0]        bits_q;
  logic [17:0]        digits_q, span_q;
  logic [22:0]        limit_q;
  logic signed [48:0] gap_q;
  logic               is_integer_q, must_fit_q;

  // Wide tests are made a cycle ahead of the states that branch on them.
  logic [7:0] opcode_q;
  logic       below_one_q, too_long_q, same_top_q, no_words_q, outgrown_q;

  always_ff @(posedge clk_i) begin
    opcode_q    <= opcode_i[7:4] == '0 ? 8'(opcode_i[3:0]) : '0;
    discards_o  <= opcode_i == lh_isa::Branch;
    below_one_q <= a_q.top <= 48'sd0;
    too_long_q  <= a_q.top[47:21] != '0 || b_q.top[47:21] != '0;
    same_top_q  <= gap_q == '0;
    no_words_q  <= words_i == '0;
    outgrown_q  <= top_i[47:21] != '0 || top_i[20:0] > {capacity_i, 5'b0};
  end

  task automatic conclude(input logic [1:0] kind, input logic negative);
    result_o.kind     <= kind;
    result_o.negative <= negative && !is_integer_q;
    state_q           <= Finish;
  endtask

  task automatic fail(input logic [2:0] cause);
    status_o <= cause;
    state_q  <= Finish;
  endtask

  task automatic begin_pass;
    pass_o  <= 1'b1;
    state_q <= Pass;
  endtask

  always_ff @(posedge clk_i) begin
    pass_o <= 1'b0;
    done_o <= 1'b0;

    case (state_q)
      Idle: if (start_i) begin
        a_q                 <= a_i;
        b_q                 <= b_i;
        x_base_o            <= a_base_i;
        y_base_o            <= b_base_i;
        negative_base_o     <= target_base_i;
        x_zeros_o           <= '0;
        y_zeros_o           <= '0;
        from_engine_o       <= 1'b1;
        from_adder_o        <= 1'b0;
        from_link_o         <= 1'b0;
        wants_remainder_o   <= 1'b0;
        last_only_borrows_o <= 1'b0;
        approximate_o       <= 1'b0;
        status_o            <= lh_isa::Done;
        rounding_o          <= immediate_i[26:24];
        bits_q              <= 22'(immediate_i[20:0]);
        is_integer_q        <= immediate_i[20:0] == '0;
        state_q             <= Place;
        case (opcode_q)
          lh_isa::Subtract: b_q.negative <= !b_i.negative;
          lh_isa::Branch: begin
            // A subtraction whose result goes nowhere: only its sign is wanted.
            b_q.negative <= !b_i.negative;
            bits_q       <= 22'd1;
            is_integer_q <= 1'b0;
          end
          lh_isa::Copy: a_q.negative <= (a_i.negative && !sign_change_i[1]) != sign_change_i[0];
          lh_isa::Scale: begin
            a_q.top      <= a_i.top + 48'($signed(immediate_i));
            bits_q       <= '0;
            is_integer_q <= 1'b0;
          end
          lh_isa::Input: begin
            bits_q       <= '0;
            is_integer_q <= 1'b0;
          end
          lh_isa::Integral: begin
            bits_q       <= 22'(a_i.top);
            is_integer_q <= 1'b1;
          end
          lh_isa::IntegerRoot: begin
            bits_q       <= 22'((a_i.top + 48'sd1) >> 1);
            rounding_o   <= lh_isa::TowardZero;
            is_integer_q <= 1'b1;
          end
          lh_isa::Quotient, lh_isa::Remainder: begin
            bits_q       <= '0;
            is_integer_q <= 1'b1;
          end
          default: ;
        endcase
      end

      // With no precision, or more than the register holds, the result must fit as it is.
      Place: begin
        must_fit_q                <= bits_q == '0 || bits_q > {1'b0, capacity_i, 5'b0};
        {last_kept_o, last_bit_o} <= 21'(bits_q) - 21'd1;
        gap_q                     <= 49'(a_q.top) - 49'(b_q.top);
        state_q                   <= Classify;
      end

      Classify: begin
        if (must_fit_q) {last_kept_o, last_bit_o} <= {capacity_i - 16'd1, 5'd31};
        x_words_o <= a_q.words;
        y_words_o <= b_q.words;
        x_count_o <= 18'(a_q.words);
        y_count_o <= 18'(b_q.words);
        sign_o    <= a_q.negative != b_q.negative;
        digits_q  <= 18'(last_kept_o) + 18'(lh_isa::GuardWords + 1);

        case (opcode_q)
          lh_isa::Add, lh_isa::Subtract, lh_isa::Branch: begin
            if (a_q.kind == lh_isa::Nan || b_q.kind == lh_isa::Nan) begin
              conclude(lh_isa::Nan, 1'b0);
            end else if (a_q.kind == lh_isa::Infinite && b_q.kind == lh_isa::Infinite && a_q.negative != b_q.negative) begin
              conclude(opcode_q == lh_isa::Branch ? lh_isa::Zero : lh_isa::Nan, 1'b0);
            end else if (a_q.kind == lh_isa::Infinite || b_q.kind == lh_isa::Infinite) begin
              conclude(lh_isa::Infinite, a_q.kind == lh_isa::Infinite ? a_q.negative : b_q.negative);
            end else if (a_q.kind == lh_isa::Zero && b_q.kind == lh_isa::Zero) begin
              conclude(lh_isa::Zero, a_q.negative == b_q.negative ? a_q.negative : rounding_o == lh_isa::Down);
            end else begin
              state_q <= Order;
            end
          end

          lh_isa::Copy, lh_isa::Scale, lh_isa::Integral: begin
            b_q.kind <= lh_isa::Zero;
            if (opcode_q == lh_isa::Integral && a_q.kind[1]) begin
              fail(lh_isa::NotFinite);
            end else if (a_q.kind != lh_isa::Finite) begin
              conclude(a_q.kind, a_q.negative);
            end else if (opcode_q == lh_isa::Integral && below_one_q) begin
              // Less than one in size: zero, or else its first bit alone, moved to the units' place.
              if (a_q.negative && rounding_o == lh_isa::Down) begin
                a_q.top     <= 48'sd1;
                last_kept_o <= '0;
                last_bit_o  <= '0;
                must_fit_q  <= 1'b0;
                rounding_o  <= lh_isa::TowardZero;
                state_q     <= Order;
              end else begin
                conclude(lh_isa::Zero, 1'b0);
              end
            end else begin
              state_q <= Order;
            end
          end

          lh_isa::Input: begin
            from_engine_o <= 1'b0;
            from_link_o   <= 1'b1;
            x_count_o     <= '0;
            y_count_o     <= '0;
            count_o       <= 18'(a_q.words);
            sign_o        <= a_q.negative;
            frame_top_o   <= a_q.top;
            if (a_q.words == '0) conclude(a_q.kind == lh_isa::Finite ? lh_isa::Zero : a_q.kind, a_q.negative);
            else begin_pass;
          end

          lh_isa::Multiply: begin
            span_q      <= 18'(a_q.words) + 18'(b_q.words);
            frame_top_o <= a_q.top + b_q.top;
            if (a_q.kind == lh_isa::Nan || b_q.kind == lh_isa::Nan) begin
              conclude(lh_isa::Nan, 1'b0);
            end else if (a_q.kind == lh_isa::Zero || b_q.kind == lh_isa::Zero) begin
              conclude(a_q.kind[1] || b_q.kind[1] ? lh_isa::Nan : lh_isa::Zero, a_q.negative != b_q.negative);
            end else if (a_q.kind[1] || b_q.kind[1]) begin
              conclude(lh_isa::Infinite, a_q.negative != b_q.negative);
            end else begin
              state_q <= Product;
            end
          end

          lh_isa::Divide: begin
            if (a_q.kind == lh_isa::Nan || b_q.kind == lh_isa::Nan || (a_q.kind == b_q.kind && a_q.kind != lh_isa::Finite)) begin
              conclude(lh_isa::Nan, 1'b0);
            end else if (a_q.kind == lh_isa::Infinite || b_q.kind == lh_isa::Zero) begin
              conclude(lh_isa::Infinite, a_q.negative != b_q.negative);
            end else if (a_q.kind == lh_isa::Zero || b_q.kind == lh_isa::Infinite) begin
              conclude(lh_isa::Zero, a_q.negative != b_q.negative);
            end else begin
              state_q <= Quotient;
            end
          end

          lh_isa::Root, lh_isa::IntegerRoot: begin
            sign_o <= 1'b0;
            if (a_q.negative && a_q.kind != lh_isa::Zero) begin
              if (opcode_q == lh_isa::IntegerRoot) fail(lh_isa::NegativeRoot);
              else conclude(lh_isa::Nan, 1'b0);
            end else if (a_q.kind != lh_isa::Finite) begin
              conclude(a_q.kind, a_q.negative);
            end else begin
              state_q <= Root;
            end
          end

          lh_isa::Quotient, lh_isa::Remainder: begin
            if (b_q.kind == lh_isa::Zero) fail(lh_isa::DivisionByZero);
            else if (a_q.kind[1] || b_q.kind[1]) fail(lh_isa::NotFinite);
            else if (a_q.kind == lh_isa::Zero) conclude(lh_isa::Zero, 1'b0);
            else if (too_long_q) fail(lh_isa::TooLong);
            else state_q <= IntegerLengths;
          end

          default: fail(lh_isa::BadProgram);
        endcase
      end

      // A sum: the operand that reaches higher becomes x, and y follows it after a gap of zeros.
      Order: begin
        from_engine_o <= 1'b0;
        from_adder_o  <= 1'b1;
        subtracts_o   <= a_q.negative != b_q.negative;
        if (a_q.kind == lh_isa::Zero || (b_q.kind != lh_isa::Zero && gap_q[48])) begin
          x_base_o    <= y_base_o;
          y_base_o    <= x_base_o;
          x_words_o   <= y_words_o;
          y_words_o   <= x_words_o;
          gap_q       <= -gap_q;
          sign_o      <= b_q.negative;
          frame_top_o <= b_q.top;
        end else begin
          sign_o      <= a_q.negative;
          frame_top_o <= a_q.top;
        end
        state_q <= Limit;
      end
      Limit: begin
        if (a_q.kind == lh_isa::Zero || b_q.kind == lh_isa::Zero) y_words_o <= '0;
        limit_q     <= {{2'b0, x_words_o > last_kept_o ? x_words_o : last_kept_o} + 18'd3, 5'b0};
        frame_top_o <= frame_top_o + 48'sd32;
        state_q     <= Clamp;
        if (opcode_q == lh_isa::Branch && (!same_top_q || a_q.kind != b_q.kind || !subtracts_o)) begin
          conclude(lh_isa::Finite, sign_o);
        end
      end
      // Far below x and below the rounding place, y counts only for its sign: so bring it up.
      Clamp: begin
        y_zeros_o <= y_words_o == '0 ? '0 : gap_q > 49'(limit_q) ? limit_q : 23'(gap_q);
        if (y_words_o != '0 && gap_q > 49'(limit_q)) y_words_o <= 16'd1;
        state_q <= Span;
      end
      Span: begin
        span_q  <= y_zeros_o[22:5] + 18'(y_words_o) + 18'(y_zeros_o[4:0] != '0);
        state_q <= Sum;
      end
      Sum: begin
        count_o   <= span_q > 18'(x_words_o) ? span_q : 18'(x_words_o);
        x_count_o <= span_q > 18'(x_words_o) ? span_q : 18'(x_words_o);
        y_count_o <= y_words_o == '0 ? '0 : span_q > 18'(x_words_o) ? span_q : 18'(x_words_o);
        begin_pass;
      end

      // Each of the engine's operations first runs short if that saves work, and again in full if
      // the short result leaves the rounding in doubt.
      Product: begin
        engine_operation_o <= lh_isa::EngineMultiply;
        frame_top_o        <= frame_top_o + 48'sd32;
        approximate_o      <= !must_fit_q && digits_q < span_q;
        count_o            <= '1;
        state_q            <= ShortProduct;
      end
      ShortProduct: begin
        precision_o <= approximate_o ? digits_q : span_q;
        begin_pass;
      end

      Quotient: begin
        engine_operation_o <= lh_isa::EngineDivideShort;
        x_zeros_o          <= 23'd2;
        x_count_o          <= x_count_o + 18'd1;
        span_q             <= x_count_o + 18'd1 - y_count_o;
        frame_top_o        <= 48'(gap_q) + 48'sd2;
        approximate_o      <= 1'b1;
        precision_o        <= digits_q;
        count_o            <= digits_q;
        begin_pass;
      end
      // The remainder tells the truth only if the whole dividend or radicand has gone into it.
      ExactRun: begin
        engine_operation_o <= opcode_q == lh_isa::Divide ? lh_isa::EngineDivideExact : lh_isa::EngineRootExact;
        if ($signed(span_q) > $signed(digits_q)) {precision_o, count_o} <= {2{span_q}};
        begin_pass;
      end

      Root: begin
        engine_operation_o <= lh_isa::EngineRootShort;
        x_zeros_o          <= 23'd2 + 23'(a_q.top[0]);
        x_count_o          <= x_count_o + 18'd1;
        y_count_o          <= '0;
        span_q             <= (x_count_o >> 1) + 18'd1;
        frame_top_o        <= (a_q.top + 48'sd3) >>> 1;
        approximate_o      <= 1'b1;
        precision_o        <= digits_q;
        count_o            <= digits_q;
        if (must_fit_q) fail(lh_isa::Overflow);
        else begin_pass;
      end

      // The divisor is padded down to its units' place, and the dividend starts a whole number of
      // digits above the divisor: then the quotient's last digit is its units' digit.
      IntegerLengths: begin
        y_count_o <= 18'((23'(b_q.top) + 23'd31) >> 5);
        digits_q  <= gap_q[48] ? 18'd1 : 18'((23'(gap_q) + 23'd33) >> 5);
        state_q   <= IntegerQuotient;
      end
      IntegerQuotient: begin
        engine_operation_o  <= lh_isa::EngineDivideExact;
        precision_o         <= digits_q;
        count_o             <= digits_q;
        x_count_o           <= digits_q + y_count_o;
        x_zeros_o           <= {digits_q, 5'b0} - 23'(gap_q);
        wants_remainder_o   <= opcode_q == lh_isa::Remainder;
        last_only_borrows_o <= opcode_q == lh_isa::Quotient;
        state_q             <= IntegerFrame;
      end
      IntegerFrame: begin
        frame_top_o <= wants_remainder_o ? b_q.top + 48'sd32 : 48'({digits_q, 5'b0});
        if (wants_remainder_o) begin
          sign_o          <= a_q.negative;
          negative_base_o <= scratch_base_i;
        end
        begin_pass;
      end

      Pass: begin
        if (pass_done_i) state_q <= Check;
        if (engine_refused_i) fail(lh_isa::TooLong);
      end

      Check: begin
        approximate_o <= 1'b0;
        result_o      <= {lh_isa::Finite, sign_o != digits_negative_i, top_i, words_i};
        state_q       <= Finish;
        if (doubtful_i) begin
          state_q <= opcode_q == lh_isa::Multiply ? ShortProduct : ExactRun;
        end else if (must_fit_q && inexact_i) begin
          fail(lh_isa::Overflow);
        end else if (no_words_q) begin
          conclude(lh_isa::Zero, from_link_o ? sign_o : rounding_o == lh_isa::Down);
        end else if (wants_remainder_o && digits_negative_i) begin
          // The quotient was rounded up, so the remainder went to the scratch register: add the divisor.
          a_q               <= {lh_isa::Finite, !sign_o, top_i, words_i};
          b_q.negative      <= sign_o;
          x_base_o          <= scratch_base_i;
          negative_base_o   <= target_base_i;
          x_words_o         <= words_i;
          x_zeros_o         <= '0;
          gap_q             <= 49'(top_i) - 49'(b_q.top);
          wants_remainder_o <= 1'b0;
          state_q           <= Order;
        end else if (is_integer_q && outgrown_q) begin
          fail(lh_isa::Overflow);
        end else if (opcode_q != lh_isa::Branch && top_i[47] != top_i[46]) begin
          fail(lh_isa::ExponentRange);
        end
      end

      default: begin
        if (result_o.kind == lh_isa::Nan) result_o.negative <= 1'b0;
        if (result_o.kind != lh_isa::Finite) {result_o.top, result_o.words} <= '0;
        done_o  <= 1'b1;
        state_q <= Idle;
      end
    endcase

    if (rst_i) state_q <= Idle;
  end
endmodule
