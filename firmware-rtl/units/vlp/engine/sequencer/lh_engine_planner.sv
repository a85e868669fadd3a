// Turns a product, a quotient or a root of finite operands into a job for the engine. Each runs
// short if that saves work, and again in full if the short result leaves the rounding in doubt.

module lh_engine_planner (
  input  logic                    clk_i,
  input  logic                    rst_i,
  // High for a cycle to take in a new instruction, whether or not it needs the engine.
  input  logic                    load_i,
  // High with load_i if it does.
  input  logic                    start_i,
  // High for a cycle to plan the full run after a short one.
  input  logic                    rerun_i,
  input  logic [7:0]              opcode_i,
  input  lh_seq_pkg::operand_t    a_i,
  input  lh_seq_pkg::operand_t    b_i,
  // The exponent of a less that of b.
  input  logic signed [48:0]      gap_i,
  // The index of the last word that the instruction asks for.
  input  logic [15:0]             last_word_i,
  // High if the result may not be rounded.
  input  logic                    must_fit_i,
  // High for a cycle. From the next cycle on, the outputs below hold.
  output logic                    planned_o,
  output lh_seq_pkg::plan_t       plan_o,
  output lh_seq_pkg::engine_job_t job_o,
  // High for a short run.
  output logic                    approximate_o
);
  typedef enum logic [3:0] {
    Idle, Product, ProductRun, Quotient, Root, ExactRun, IntegerLengths, IntegerRun, IntegerFrame
  } state_e;

  state_e      state_q;
  logic [2:0]  operation_q;
  // The result's digits in a short run and in a full one. The latter may be negative.
  logic [17:0] short_q, full_q;
  logic [17:0] precision_q;
  logic        is_root, unused_kinds;

  assign unused_kinds = ^{a_i.value.kind, b_i.value.kind};
  assign is_root      = opcode_i == lh_isa::Root || opcode_i == lh_isa::IntegerRoot;
  assign job_o        = {operation_q, plan_o.x.count, plan_o.y.count, precision_q};
  assign planned_o    = state_q == ProductRun || state_q == Quotient || state_q == Root
                     || state_q == ExactRun || state_q == IntegerFrame;

  always_ff @(posedge clk_i) begin
    if (load_i) begin
      plan_o.x        <= {a_i.base, a_i.value.words, 23'd0, 18'(a_i.value.words)};
      plan_o.y        <= {b_i.base, b_i.value.words, 23'd0, 18'(b_i.value.words)};
      plan_o.negative <= a_i.value.negative != b_i.value.negative;
      plan_o.top      <= a_i.value.top + b_i.value.top;
      short_q         <= 18'(last_word_i) + 18'(lh_isa::GuardWords + 1);
      full_q          <= 18'(a_i.value.words) + 18'(b_i.value.words);
      approximate_o   <= 1'b0;
    end

    case (state_q)
      Idle: if (start_i) begin
        state_q <= opcode_i == lh_isa::Multiply ? Product
                 : opcode_i == lh_isa::Divide ? Quotient : is_root ? Root : IntegerLengths;
      end else if (rerun_i) begin
        approximate_o <= 1'b0;
        state_q       <= opcode_i == lh_isa::Multiply ? ProductRun : ExactRun;
      end

      // A product's first digit lies above the radix point, and no remainder follows its last.
      Product: begin
        operation_q   <= lh_isa::EngineMultiply;
        plan_o.top    <= plan_o.top + 48'sd32;
        plan_o.count  <= '1;
        approximate_o <= !must_fit_i && short_q < full_q;
        state_q       <= ProductRun;
      end
      ProductRun: precision_q <= approximate_o ? short_q : full_q;

      // Two leading zeros bring a dividend or a radicand into the engine's range.
      Quotient: begin
        operation_q    <= lh_isa::EngineDivideShort;
        plan_o.x.zeros <= 23'd2;
        plan_o.x.count <= plan_o.x.count + 18'd1;
        plan_o.top     <= gap_i[47:0] + 48'd2;
        plan_o.count   <= short_q;
        precision_q    <= short_q;
        full_q         <= plan_o.x.count + 18'd1 - plan_o.y.count;
        approximate_o  <= 1'b1;
      end

      // A third leading zero makes an odd exponent even.
      Root: begin
        operation_q     <= lh_isa::EngineRootShort;
        plan_o.x.zeros  <= a_i.value.top[0] ? 23'd3 : 23'd2;
        plan_o.x.count  <= plan_o.x.count + 18'd1;
        plan_o.y.count  <= '0;
        plan_o.negative <= 1'b0;
        plan_o.top      <= (a_i.value.top + 48'sd3) >>> 1;
        plan_o.count    <= short_q;
        precision_q     <= short_q;
        full_q          <= (plan_o.x.count >> 1) + 18'd1;
        approximate_o   <= 1'b1;
      end

      // The remainder tells the truth only if the whole dividend or radicand has gone into it.
      ExactRun: begin
        operation_q <= is_root ? lh_isa::EngineRootExact : lh_isa::EngineDivideExact;
        if ($signed(full_q) > $signed(short_q)) {precision_q, plan_o.count} <= {2{full_q}};
      end

      // The divisor is padded down to its units' place, and the dividend starts a whole number of
      // digits above the divisor: then the quotient's last digit is its units' digit.
      IntegerLengths: begin
        plan_o.y.count <= 18'((b_i.value.top[22:0] + 23'd31) >> 5);
        short_q        <= gap_i[48] ? 18'd1 : 18'((gap_i[22:0] + 23'd2 + 23'd31) >> 5);
        state_q        <= IntegerRun;
      end
      IntegerRun: begin
        operation_q    <= lh_isa::EngineDivideExact;
        precision_q    <= short_q;
        plan_o.count   <= short_q;
        plan_o.x.count <= short_q + plan_o.y.count;
        plan_o.x.zeros <= {short_q, 5'b0} - gap_i[22:0];
        state_q        <= IntegerFrame;
      end
      default: if (opcode_i == lh_isa::Remainder) begin
        plan_o.negative <= a_i.value.negative;
        plan_o.top      <= b_i.value.top + 48'sd32;
      end else begin
        plan_o.top <= 48'({short_q, 5'b0});
      end
    endcase

    if (rst_i || planned_o) state_q <= Idle;
  end
endmodule
