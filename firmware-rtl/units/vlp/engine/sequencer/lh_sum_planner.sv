// Aligns two operands for the adder. The one with the higher exponent becomes x, and y follows it
// after a gap of zeros. At most one of them is zero, and neither is infinite or NaN.

module lh_sum_planner (
  input  logic                 clk_i,
  input  logic                 rst_i,
  // High for a cycle to start. From the next cycle on, the inputs below hold.
  input  logic                 start_i,
  input  lh_seq_pkg::operand_t a_i,
  input  lh_seq_pkg::operand_t b_i,
  // The exponent of a less that of b.
  input  logic signed [48:0]   gap_i,
  // The index of the last word that rounding keeps.
  input  logic [15:0]          last_word_i,
  // High if only the sum's sign is wanted.
  input  logic                 compares_i,
  // High for a cycle if plan_o.negative settles that sign, so that no pass is needed.
  output logic                 decided_o,
  // High for a cycle. From the next cycle on, the outputs below hold.
  output logic                 planned_o,
  output lh_seq_pkg::plan_t    plan_o,
  // High if the signs differ.
  output logic                 subtracts_o,
  // High if neither operand is zero.
  output logic                 has_y_o
);
  // A y that starts this many words below both x and the rounding place acts only as a sticky bit.
  localparam logic [17:0] StickyWords = 18'd3;

  typedef enum logic [2:0] {Idle, Order, Limit, Clamp, Span, Count} state_e;

  state_e             state_q;
  logic signed [48:0] distance_q;
  logic [22:0]        limit_q;
  logic [17:0]        span_q;
  logic               may_cancel_q;

  function automatic logic [17:0] larger(input logic [17:0] left, input logic [17:0] right);
    larger = left > right ? left : right;
  endfunction

  assign decided_o = state_q == Limit && compares_i && !may_cancel_q;
  assign planned_o = state_q == Count;

  always_ff @(posedge clk_i) begin
    case (state_q)
      Idle: if (start_i) state_q <= Order;

      Order: begin
        subtracts_o    <= a_i.value.negative != b_i.value.negative;
        may_cancel_q   <= a_i.value.negative != b_i.value.negative
                       && a_i.value.kind == b_i.value.kind && gap_i == '0;
        plan_o.x.zeros <= '0;
        if (a_i.value.kind == lh_isa::Zero || (b_i.value.kind != lh_isa::Zero && gap_i[48])) begin
          {plan_o.x.base, plan_o.x.words} <= {b_i.base, b_i.value.words};
          {plan_o.y.base, plan_o.y.words} <= {a_i.base, a_i.value.words};
          {plan_o.negative, plan_o.top}   <= {b_i.value.negative, b_i.value.top};
          distance_q                      <= -gap_i;
        end else begin
          {plan_o.x.base, plan_o.x.words} <= {a_i.base, a_i.value.words};
          {plan_o.y.base, plan_o.y.words} <= {b_i.base, b_i.value.words};
          {plan_o.negative, plan_o.top}   <= {a_i.value.negative, a_i.value.top};
          distance_q                      <= gap_i;
        end
        state_q <= Limit;
      end

      Limit: begin
        if (a_i.value.kind == lh_isa::Zero || b_i.value.kind == lh_isa::Zero) plan_o.y.words <= '0;
        limit_q    <= {larger(18'(plan_o.x.words), 18'(last_word_i)) + StickyWords, 5'b0};
        // The adder's first digit is the carry out.
        plan_o.top <= plan_o.top + 48'sd32;
        state_q    <= decided_o ? Idle : Clamp;
      end

      // A y that lies beyond the limit is moved up to it, where it has the same effect.
      Clamp: begin
        has_y_o <= plan_o.y.words != '0;
        if (plan_o.y.words == '0) begin
          plan_o.y.zeros <= '0;
        end else if (distance_q > 49'(limit_q)) begin
          plan_o.y.zeros <= limit_q;
          plan_o.y.words <= 16'd1;
        end else begin
          plan_o.y.zeros <= distance_q[22:0];
        end
        state_q <= Span;
      end

      Span: begin
        span_q  <= plan_o.y.zeros[22:5] + 18'(plan_o.y.words) + 18'(plan_o.y.zeros[4:0] != '0);
        state_q <= Count;
      end

      default: begin
        plan_o.count   <= larger(span_q, 18'(plan_o.x.words));
        plan_o.x.count <= larger(span_q, 18'(plan_o.x.words));
        plan_o.y.count <= has_y_o ? larger(span_q, 18'(plan_o.x.words)) : '0;
        state_q        <= Idle;
      end
    endcase

    if (rst_i) state_q <= Idle;
  end
endmodule
