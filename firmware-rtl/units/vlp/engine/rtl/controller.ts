import { bitsFor, generatedModule, type RtlFile } from '../../../../verilog.js';
import { STEP_CYCLES } from '../timing.js';
import type { VlpDesign } from './design.js';

export function controllerModule(design: VlpDesign): RtlFile {
  const { name, digitBits, lanes, countBits, guardDigits } = design;
  return generatedModule(
    `${name}_controller`,
    `The engine's controller, which runs a job step by step.
     Step j takes one digit a of A and one digit b of B, and has
     a * B + b * A added to the residual. The schedule is fixed and waits for the streams only
     between steps, so the count of working cycles does not depend on the link.`,
    `#(
  localparam int Digit = ${digitBits},
  localparam int Lanes = ${lanes},
  localparam int Count = ${countBits},
  localparam int GuardDigits = ${guardDigits}
) (
  input  logic                  clk_i,
  input  logic                  rst_i,
  input  logic                  job_valid_i,
  output logic                  job_ready_o,
  // High after a reset, and while a new job is planned.
  output logic                  clear_o,
  // The job's plan, from the planner.
  input  logic                  is_multiply_i,
  input  logic                  is_divide_i,
  input  logic                  is_root_i,
  input  logic                  is_exact_i,
  input  logic [Count-1:0]      x_length_i,
  input  logic [Count-1:0]      a_length_i,
  input  logic [Count-1:0]      b_length_i,
  input  logic [Count-1:0]      columns_i,
  // High unless the job must be refused.
  input  logic                  possible_i,
  input  logic                  x_valid_i,
  output logic                  x_ready_o,
  input  logic [Digit-1:0]      x_digit_i,
  input  logic                  y_valid_i,
  output logic                  y_ready_o,
  input  logic [Digit-1:0]      y_digit_i,
  // High while the result FIFO has room for another step.
  input  logic                  result_room_i,
  // High once the job's last digit has left the engine.
  input  logic                  result_delivered_i,
  // High when a step is due, but lacks an operand digit or meets backpressure.
  output logic                  stalled_o,
  output logic                  seed_push_o,
  output logic                  seed_push_last_o,
  input  logic                  seed_busy_i,
  input  logic [Digit-1:0]      first_root_digit_i,
  input  logic [Digit-1:0]      second_root_digit_i,
  output logic                  select_o,
  input  logic signed [Digit:0] selected_i,
  input  logic                  sweep_free_i,
  // High for a cycle as a step starts, with has_a_o and has_b_o for the digits that it has.
  output logic                  start_o,
  output logic                  has_a_o,
  output logic                  has_b_o,
  output logic [Count-1:0]      width_o,
  // High once a root's a and b are selected_i, which comes two cycles later than a_o would.
  output logic                  late_root_o,
  // The step's digits, from the cycle after start_o. In a division, a is selected_i instead.
  output logic signed [Digit:0] a_o,
  output logic signed [Digit:0] b_o,
  output logic [Digit-1:0]      addend_o,
  output logic                  column_emits_o,
  output logic                  last_column_o,
  // High in a cycle in which a is a result digit, with a_is_last_o if it is the job's last.
  output logic                  a_emits_o,
  output logic                  a_is_last_o,
  // High for a cycle to refuse the job.
  output logic                  refuse_o
);
  localparam int Pause = ${bitsFor(STEP_CYCLES.firstRowOfRoot)};
  localparam logic [Pause-1:0] PlanPause = Pause'(2);
  // A step must not read a residual row before the step ahead of it has written that row.
  localparam logic [Pause-1:0] OneProductPause = Pause'(${STEP_CYCLES.oneProduct - 1});
  localparam logic [Pause-1:0] TwoProductPause = Pause'(${STEP_CYCLES.twoProducts - 1});
  // The step after the last with two products sweeps twice as fast, and must not catch it up.
  localparam logic [Pause-1:0] LastTwoProductPause = Pause'(${STEP_CYCLES.lastTwoProducts - 1});
  // From a step, through the lanes, the head and the selector, to the next digit. That digit joins
  // its step at the multipliers, unless it belongs to the row of a root that the step reads first.
  localparam logic [Pause-1:0] FirstRowPause = Pause'(${STEP_CYCLES.firstRowOfRoot - 1});
  localparam logic [Pause-1:0] RootPause = Pause'(${STEP_CYCLES.root - 1});
  localparam logic [Pause-1:0] DividePause = Pause'(${STEP_CYCLES.divide - 1});

  // An addend enters two steps before its column, so Prime feeds a radicand's first two digits with
  // hollow steps. Peek shows the seed the third digit without taking it.
  typedef enum logic [2:0] {Idle, Plan, Check, Prime, Peek, Run, Finish} state_e;

  state_e           state_q;
  logic [Pause-1:0] pause_q;
  logic             rested_q;
  logic [Count-1:0] x_left_q, a_left_q, b_left_q, columns_left_q, span_q, reach_q;
  logic             x_more_q, a_more_q, b_more_q;
  // The first and the second step of the priming, and again of the run.
  logic             first_q, second_q;

  logic running, needs_y, due, supplied, advance, last_column, normalised, both, both_again_q;
  assign running     = state_q == Run;
  assign needs_y     = b_more_q && !is_root_i;
  assign due         = (state_q == Check || state_q == Prime || state_q == Peek || running)
                    && rested_q && sweep_free_i && !seed_busy_i;
  assign supplied    = (x_valid_i || !x_more_q) && (y_valid_i || !needs_y) && result_room_i;
  assign advance     = due && supplied;
  assign last_column = running && columns_left_q == Count'(1);
  assign both        = a_more_q && b_more_q;
  // A divisor lies in [1/2, 1), a dividend below 1/4 and a radicand in [1/16, 1/4).
  assign normalised  = is_multiply_i || (x_digit_i[Digit-1-:2] == '0
                    && (is_divide_i ? y_digit_i[Digit-1] : x_digit_i[Digit-3-:2] != '0));

  assign job_ready_o = state_q == Idle;
  assign stalled_o   = due && !supplied;
  assign start_o     = advance && (state_q == Prime || running);
  assign x_ready_o   = start_o && x_more_q;
  assign y_ready_o   = start_o && needs_y;
  assign has_a_o     = running && a_more_q;
  assign has_b_o     = running && b_more_q;

  logic signed [Digit:0] x, y, chosen;
  assign x      = x_more_q ? {1'b0, x_digit_i} : '0;
  assign y      = needs_y ? {1'b0, y_digit_i} : '0;
  assign chosen = !first_q && !second_q ? selected_i
                : {1'b0, first_q ? first_root_digit_i : second_root_digit_i};

  // A quotient digit is due just as its step's first product with B reaches the multipliers.
  logic       root_digit_q, two_products_q, first_row_q, first_row_again_q;
  logic [2:0] late_root_digit_q;
  logic [3:0] quotient_digit_q;
  assign select_o    = is_root_i ? !late_root_o || late_root_digit_q[1]
                     : two_products_q ? quotient_digit_q[2] : quotient_digit_q[1];
  assign a_emits_o   = root_digit_q || late_root_digit_q[2] || quotient_digit_q[3];
  assign a_is_last_o = last_column_o && !is_exact_i;

  always_ff @(posedge clk_i) begin
    if (advance) begin
      a_o            <= is_multiply_i ? x : chosen;
      b_o            <= is_root_i ? chosen : y;
      addend_o       <= is_multiply_i ? '0 : x[Digit-1:0];
      column_emits_o <= running && (is_multiply_i || !a_more_q);
      last_column_o  <= last_column;
    end
    root_digit_q      <= start_o && has_a_o && is_root_i && first_row_q;
    late_root_digit_q <= {late_root_digit_q[1:0], start_o && has_a_o && is_root_i && !first_row_q};
    if (start_o && is_root_i && !first_row_q) late_root_o <= 1'b1;
    quotient_digit_q <= {quotient_digit_q[2:0],
                         start_o && has_a_o && is_divide_i && !first_q && !second_q};
    if (start_o) two_products_q <= has_b_o;
    if (clear_o) {quotient_digit_q, late_root_digit_q, late_root_o} <= '0;
    seed_push_o      <= advance
                     && (running ? is_divide_i && (first_q || second_q) : state_q != Check);
    seed_push_last_o <= running ? second_q : state_q == Peek;
  end

  // Vectors grow while both operands last, and shrink again as the last column nears.
  always_ff @(posedge clk_i) begin
    both_again_q      <= both && a_left_q != Count'(1) && b_left_q != Count'(1);
    first_row_q       <= span_q <= Count'(Lanes);
    first_row_again_q <= span_q < Count'(Lanes);
    reach_q           <= columns_left_q + Count'(GuardDigits - 1);
    width_o           <= span_q < reach_q ? span_q : reach_q;
  end

  always_ff @(posedge clk_i) begin
    refuse_o <= 1'b0;
    if (!rested_q) begin
      pause_q  <= pause_q - Pause'(1);
      rested_q <= pause_q == Pause'(1);
    end

    if (start_o) begin
      first_q  <= 1'b0;
      second_q <= first_q;
      if (x_more_q) begin
        x_left_q <= x_left_q - Count'(1);
        x_more_q <= x_left_q != Count'(1);
      end
    end

    case (state_q)
      Idle: if (job_valid_i) begin
        pause_q  <= PlanPause;
        rested_q <= 1'b0;
        clear_o  <= 1'b1;
        state_q  <= Plan;
      end
      Plan: begin
        x_left_q       <= x_length_i;
        a_left_q       <= a_length_i;
        b_left_q       <= b_length_i;
        columns_left_q <= columns_i;
        span_q         <= Count'(1);
        x_more_q       <= 1'b1;
        a_more_q       <= 1'b1;
        b_more_q       <= 1'b1;
        first_q        <= 1'b1;
        second_q       <= 1'b0;
        if (rested_q) begin
          // The width of the first step takes two cycles to follow.
          pause_q  <= Pause'(1);
          rested_q <= 1'b0;
          clear_o  <= 1'b0;
          refuse_o <= !possible_i;
          state_q  <= possible_i ? Check : Finish;
        end
      end
      Check: if (advance) begin
        refuse_o <= !normalised;
        state_q  <= !normalised ? Finish : is_root_i ? Prime : Run;
      end
      Prime: if (advance && second_q) state_q <= Peek;
      Peek: if (advance) begin
        // The seed reports busy only after it has the digit.
        pause_q  <= Pause'(1);
        rested_q <= 1'b0;
        first_q  <= 1'b1;
        state_q  <= Run;
      end
      Run: if (advance) begin
        columns_left_q <= columns_left_q - Count'(1);
        if (a_more_q) begin
          a_left_q <= a_left_q - Count'(1);
          a_more_q <= a_left_q != Count'(1);
        end
        if (b_more_q) begin
          b_left_q <= b_left_q - Count'(1);
          b_more_q <= b_left_q != Count'(1);
        end
        if (both_again_q) span_q <= span_q + Count'(1);
        pause_q  <= is_root_i ? (first_row_again_q ? FirstRowPause : RootPause)
                  : both && !both_again_q ? LastTwoProductPause
                  : is_divide_i && a_more_q ? DividePause
                  : both ? TwoProductPause : OneProductPause;
        rested_q <= !a_more_q && !b_more_q;
        if (last_column) state_q <= Finish;
      end
      default: if (rested_q && result_delivered_i) state_q <= Idle;
    endcase

    if (rst_i) begin
      state_q  <= Idle;
      rested_q <= 1'b1;
      clear_o  <= 1'b1;
      refuse_o <= 1'b0;
    end
  end`,
  );
}
