// Carries out one arithmetic instruction: takes a special case's result as it is, or has a pass
// planned for the adder or the engine, starts it, and checks what comes of it.

module lh_operator (
  input  logic                     clk_i,
  input  logic                     rst_i,
  // High for a cycle to start. The instruction comes a cycle ahead, and holds until done_o.
  input  logic                     start_i,
  input  lh_seq_pkg::instruction_t instruction_i,
  // High for a cycle when the status and the result are ready.
  output logic                     done_o,
  output logic [2:0]               status_o,
  output lh_seq_pkg::value_t       result_o,
  // High for a cycle to start a pass. The outputs below hold until the pass is done.
  output logic                     pass_o,
  output lh_seq_pkg::stream_t      x_o,
  output lh_seq_pkg::stream_t      y_o,
  output lh_seq_pkg::engine_job_t  engine_job_o,
  output lh_seq_pkg::source_t      source_o,
  output lh_seq_pkg::frame_t       frame_o,
  output lh_seq_pkg::rounding_t    rounding_o,
  output lh_seq_pkg::destination_t destination_o,
  // High for a cycle if the engine refuses the pass.
  input  logic                     engine_refused_i,
  // High for a cycle when the pass is done. The inputs below then hold.
  input  logic                     pass_done_i,
  // High if the value of the pass's signed digits is negative.
  input  logic                     digits_negative_i,
  input  lh_seq_pkg::rounded_t     rounded_i
);
  typedef enum logic [2:0] {Idle, Place, Classify, Plan, Pass, Check, Finish} state_e;

  state_e               state_q;
  lh_seq_pkg::operand_t a_q, b_q;
  logic signed [48:0]   gap_q;
  logic                 from_engine_q, from_adder_q, from_link_q;

  // Wide tests are made a cycle ahead of the states that branch on them. An integer has fewer than
  // 2^21 bits, as a precision has. Arithmetic opcodes have four bits, and any other becomes 0.
  logic [7:0] opcode_q;
  logic       compares_q, wants_remainder_q, below_one_q, too_long_q, no_words_q, outgrown_q;

  always_ff @(posedge clk_i) begin
    opcode_q          <= instruction_i.opcode[7:4] == '0 ? 8'(instruction_i.opcode[3:0]) : '0;
    compares_q        <= instruction_i.opcode == lh_isa::Branch;
    wants_remainder_q <= instruction_i.opcode == lh_isa::Remainder && from_engine_q;
    below_one_q       <= a_q.value.top <= 48'sd0;
    too_long_q        <= a_q.value.top[47:21] != '0 || b_q.value.top[47:21] != '0;
    no_words_q        <= rounded_i.words == '0;
    outgrown_q        <= rounded_i.top[47:21] != '0
                      || rounded_i.top[20:0] > {instruction_i.capacity, 5'b0};
  end

  logic is_integer, must_fit, rounds_down;

  assign rounds_down = rounding_o.mode == lh_isa::Down;

  lh_precision u_precision (
    .clk_i, .start_i, .rounding_o,
    .opcode_i    (opcode_q),
    .bits_i      (instruction_i.immediate[20:0]),
    .mode_i      (instruction_i.immediate[26:24]),
    .a_top_i     (instruction_i.a.value.top[22:0]),
    .capacity_i  (instruction_i.capacity),
    .below_one_i (below_one_q),
    .is_integer_o(is_integer),
    .must_fit_o  (must_fit)
  );

  logic [2:0] special_status;
  logic [1:0] special_kind;
  logic       special_negative;

  lh_special_cases u_special_cases (
    .opcode_i     (opcode_q),
    .a_kind_i     (a_q.value.kind),
    .a_negative_i (a_q.value.negative),
    .b_kind_i     (b_q.value.kind),
    .b_negative_i (b_q.value.negative),
    .rounds_down_i(rounds_down),
    .below_one_i  (below_one_q),
    .too_long_i   (too_long_q),
    .status_o     (special_status),
    .kind_o       (special_kind),
    .negative_o   (special_negative)
  );

  lh_seq_pkg::plan_t sum_plan, engine_plan;
  logic              needs_digits, restores, decided, sum_planned, engine_planned;
  logic              subtracts, has_y, approximate;

  assign needs_digits = state_q == Classify && special_status == lh_isa::Done
                     && special_kind == lh_isa::Finite;
  // A negative remainder means that the quotient was rounded up, so the divisor is added back.
  assign restores = state_q == Check && wants_remainder_q && digits_negative_i
                 && !rounded_i.inexact && !no_words_q;

  lh_sum_planner u_sum_planner (
    .clk_i, .rst_i,
    .start_i    ((needs_digits && from_adder_q) || restores),
    .a_i        (a_q),
    .b_i        (b_q),
    .gap_i      (gap_q),
    .last_word_i(rounding_o.last_word),
    .compares_i (compares_q),
    .decided_o  (decided),
    .planned_o  (sum_planned),
    .plan_o     (sum_plan),
    .subtracts_o(subtracts),
    .has_y_o    (has_y)
  );

  lh_engine_planner u_engine_planner (
    .clk_i, .rst_i,
    .load_i       (state_q == Classify),
    .start_i      (needs_digits && from_engine_q),
    .rerun_i      (state_q == Check && rounded_i.doubtful),
    .opcode_i     (opcode_q),
    .a_i          (a_q),
    .b_i          (b_q),
    .gap_i        (gap_q),
    .last_word_i  (rounding_o.last_word),
    .must_fit_i   (must_fit),
    .planned_o    (engine_planned),
    .plan_o       (engine_plan),
    .job_o        (engine_job_o),
    .approximate_o(approximate)
  );

  // An Input needs no plan: it reads no register, and its header describes its digits.
  assign x_o = from_adder_q ? sum_plan.x : from_engine_q ? engine_plan.x : '0;
  assign y_o = from_adder_q ? sum_plan.y : from_engine_q ? engine_plan.y : '0;
  assign source_o = {
    from_engine_q, from_adder_q, from_link_q,
    from_adder_q ? sum_plan.count : from_engine_q ? engine_plan.count : 18'(a_q.value.words),
    subtracts, has_y, wants_remainder_q
  };
  assign frame_o = {
    from_adder_q ? sum_plan.negative : from_engine_q ? engine_plan.negative : a_q.value.negative,
    from_adder_q ? sum_plan.top : from_engine_q ? engine_plan.top : a_q.value.top,
    approximate, opcode_q == lh_isa::Quotient
  };
  assign destination_o = {
    instruction_i.target_base,
    wants_remainder_q ? instruction_i.scratch_base : instruction_i.target_base,
    compares_q
  };

  task automatic conclude(input logic [1:0] kind, input logic negative);
    result_o.kind     <= kind;
    result_o.negative <= negative && !is_integer;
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
        a_q           <= instruction_i.a;
        b_q           <= instruction_i.b;
        status_o      <= lh_isa::Done;
        from_engine_q <= 1'b0;
        from_adder_q  <= 1'b0;
        from_link_q   <= 1'b0;
        state_q       <= Place;
        case (opcode_q)
          lh_isa::Input: from_link_q <= 1'b1;
          lh_isa::Add:   from_adder_q <= 1'b1;
          // A Branch is a subtraction of which only the sign is wanted.
          lh_isa::Subtract, lh_isa::Branch: begin
            from_adder_q       <= 1'b1;
            b_q.value.negative <= !instruction_i.b.value.negative;
          end
          // These pass through the adder with a b of zero, to be rounded and stored.
          lh_isa::Copy, lh_isa::Scale, lh_isa::Integral: begin
            from_adder_q   <= 1'b1;
            b_q.value.kind <= lh_isa::Zero;
          end
          default: from_engine_q <= 1'b1;
        endcase
        if (opcode_q == lh_isa::Copy) begin
          a_q.value.negative <= (instruction_i.a.value.negative && !instruction_i.sign_change[1])
                             != instruction_i.sign_change[0];
        end
        if (opcode_q == lh_isa::Scale) begin
          a_q.value.top <= instruction_i.a.value.top + 48'($signed(instruction_i.immediate));
        end
      end

      Place: begin
        gap_q   <= 49'(a_q.value.top) - 49'(b_q.value.top);
        state_q <= Classify;
        // An Input's words decide: with any it is finite, and with none it is not.
        if (from_link_q) begin
          if (a_q.value.words != '0) a_q.value.kind <= lh_isa::Finite;
          else if (a_q.value.kind == lh_isa::Finite) a_q.value.kind <= lh_isa::Zero;
        end
      end

      Classify: begin
        // A fraction that rounds down to -1 becomes its own first bit, in the units' place.
        if (opcode_q == lh_isa::Integral && below_one_q) a_q.value.top <= 48'sd1;
        if (special_status != lh_isa::Done) fail(special_status);
        else if (special_kind != lh_isa::Finite) conclude(special_kind, special_negative);
        else if (from_link_q) begin_pass;
        else state_q <= Plan;
      end

      Plan: begin
        if (decided) conclude(lh_isa::Finite, sum_plan.negative);
        if (sum_planned) begin_pass;
        if (engine_planned) begin
          if (must_fit && (opcode_q == lh_isa::Root || opcode_q == lh_isa::IntegerRoot)) begin
            fail(lh_isa::Overflow);
          end else begin
            begin_pass;
          end
        end
      end

      Pass: begin
        if (pass_done_i) state_q <= Check;
        if (engine_refused_i) fail(lh_isa::TooLong);
      end

      Check: begin
        result_o <= {
          lh_isa::Finite, frame_o.negative != digits_negative_i, rounded_i.top, rounded_i.words
        };
        state_q <= Finish;
        if (rounded_i.doubtful) begin
          state_q <= Plan;
        end else if (must_fit && rounded_i.inexact) begin
          fail(lh_isa::Overflow);
        end else if (no_words_q) begin
          conclude(lh_isa::Zero, from_link_q ? frame_o.negative : rounds_down);
        end else if (restores) begin
          a_q.value          <= {lh_isa::Finite, !frame_o.negative, rounded_i.top, rounded_i.words};
          a_q.base           <= instruction_i.scratch_base;
          b_q.value.negative <= frame_o.negative;
          gap_q              <= 49'(rounded_i.top) - 49'(b_q.value.top);
          from_engine_q      <= 1'b0;
          from_adder_q       <= 1'b1;
          state_q            <= Plan;
        end else if (is_integer && outgrown_q) begin
          fail(lh_isa::Overflow);
        end else if (!compares_q && rounded_i.top[47] != rounded_i.top[46]) begin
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
