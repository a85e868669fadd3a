import { generatedModule, type RtlFile } from '../../../../verilog.js';
import { unitPortList, type UnitHardware } from '../../../lib/hardware.js';
import { controllerModule } from './controller.js';
import { datapathModule } from './datapath.js';
import { designVlp, multipliersOf, type VlpConfig, type VlpDesign } from './design.js';
import { headModule } from './head.js';
import { laneModule } from './lane.js';
import { loaderModule } from './loader.js';
import { plannerModule } from './planner.js';
import { recoderModule } from './recoder.js';
import { seedModule } from './seed.js';
import { selectorModule } from './selector.js';
import { sweepModule } from './sweep.js';

export function vlpEngine(config: VlpConfig): UnitHardware {
  const design = designVlp(config);
  const { name, digitBits, lanes, vectorDigits } = design;
  return {
    name,
    family: 'vlp',
    module: `${name}_engine`,
    operandBits: digitBits,
    resultBits: digitBits + 1,
    parameters: { lanes, vectorDigits, multipliers: multipliersOf(design) },
    files: [
      engineModule,
      plannerModule,
      controllerModule,
      seedModule,
      loaderModule,
      sweepModule,
      datapathModule,
      laneModule,
      headModule,
      selectorModule,
      recoderModule,
    ].map((generate) => generate(design)),
  };
}

function engineModule(design: VlpDesign): RtlFile {
  const { name, digitBits, lanes, vectorDigits, countBits, rowBits, laneBits, selection } = design;
  return generatedModule(
    `${name}_engine`,
    `On-line multiply, divide and square root in radix R = 2^${digitBits}, on ${lanes} lanes, for vectors of up
     to ${vectorDigits} digits. Operand digits are unsigned; result digits are signed, within R - 1 of zero.`,
    `${unitPortList(digitBits, digitBits + 1)}
  localparam int Digit = ${digitBits};
  localparam int Lanes = ${lanes};
  localparam int Count = ${countBits};
  localparam int RowBits = ${rowBits};
  localparam int LaneBits = ${laneBits};
  // A step starts only while the result FIFO is under half full. The other half takes the
  // digits that are still in the pipeline.
  localparam int ResultDepth = 32;

  logic             clear, is_multiply, is_divide, is_root, is_exact, possible;
  logic [Count-1:0] x_length, a_length, b_length, columns;

  ${name}_planner u_planner (
    .clk_i,
    .load_i       (job_valid_i && job_ready_o),
    .settle_i     (clear),
    .operation_i  (job_operation_i),
    .x_length_i   (job_x_length_i),
    .y_length_i   (job_y_length_i),
    .precision_i  (job_precision_i),
    .is_multiply_o(is_multiply),
    .is_divide_o  (is_divide),
    .is_root_o    (is_root),
    .is_exact_o   (is_exact),
    .x_length_o   (x_length),
    .a_length_o   (a_length),
    .b_length_o   (b_length),
    .columns_o    (columns),
    .possible_o   (possible)
  );

  // Whether a step can start is the longest decision here, so it sees only our own registers.
  // Digits that a job has not needed are dropped when it ends.
  logic             x_valid, x_ready, y_valid, y_ready;
  logic [Digit-1:0] x_digit, y_digit;

  lh_skid #(.Width(Digit)) u_x (
    .clk_i,
    .rst_i  (job_ready_o),
    .valid_i(x_valid_i),
    .ready_o(x_ready_o),
    .data_i (x_digit_i),
    .valid_o(x_valid),
    .ready_i(x_ready),
    .data_o (x_digit)
  );

  lh_skid #(.Width(Digit)) u_y (
    .clk_i,
    .rst_i  (job_ready_o),
    .valid_i(y_valid_i),
    .ready_o(y_ready_o),
    .data_i (y_digit_i),
    .valid_o(y_valid),
    .ready_i(y_ready),
    .data_o (y_digit)
  );

  logic                  result_room_q, delivered_q, starved, sweep_free, start, has_a, has_b;
  logic                  seed_push, seed_push_last, seed_busy;
  logic                  column_emits, last_column, a_emits, a_is_last, refuse, select, late_root;
  logic [Digit-1:0]      first_root_digit, second_root_digit, addend;
  logic signed [Digit:0] selected, step_a, a, b;
  logic [Count-1:0]      width;

  assign a = is_divide || late_root ? selected : step_a;

  ${name}_controller u_controller (
    .clk_i, .rst_i, .job_valid_i, .job_ready_o,
    .x_valid_i          (x_valid),
    .x_ready_o          (x_ready),
    .x_digit_i          (x_digit),
    .y_valid_i          (y_valid),
    .y_ready_o          (y_ready),
    .y_digit_i          (y_digit),
    .clear_o            (clear),
    .is_multiply_i      (is_multiply),
    .is_divide_i        (is_divide),
    .is_root_i          (is_root),
    .is_exact_i         (is_exact),
    .x_length_i         (x_length),
    .a_length_i         (a_length),
    .b_length_i         (b_length),
    .columns_i          (columns),
    .possible_i         (possible),
    .result_room_i      (result_room_q),
    .result_delivered_i (delivered_q),
    .stalled_o          (starved),
    .seed_push_o        (seed_push),
    .seed_push_last_o   (seed_push_last),
    .seed_busy_i        (seed_busy),
    .first_root_digit_i (first_root_digit),
    .second_root_digit_i(second_root_digit),
    .selected_i         (selected),
    .sweep_free_i       (sweep_free),
    .start_o            (start),
    .has_a_o            (has_a),
    .has_b_o            (has_b),
    .width_o            (width),
    .select_o           (select),
    .late_root_o        (late_root),
    .a_o                (step_a),
    .b_o                (b),
    .addend_o           (addend),
    .column_emits_o     (column_emits),
    .last_column_o      (last_column),
    .a_emits_o          (a_emits),
    .a_is_last_o        (a_is_last),
    .refuse_o           (refuse)
  );

  logic [${selection.scaleBits - 1}:0] scale;

  ${name}_seed u_seed (
    .clk_i,
    .clear_i            (clear),
    .is_root_i          (is_root),
    .push_i             (seed_push),
    .push_last_i        (seed_push_last),
    .digit_i            (is_root ? addend : b[Digit-1:0]),
    .busy_o             (seed_busy),
    .scale_o            (scale),
    .first_root_digit_o (first_root_digit),
    .second_root_digit_o(second_root_digit)
  );

  logic [Lanes-1:0] vector_write;
  logic [RowBits:0] vector_write_addr;
  logic [Digit:0]   vector_first_digit, vector_other_digit;

  ${name}_loader u_loader (
    .clk_i,
    .clear_i      (clear),
    .start_i      (start),
    .has_both_i   (has_a && has_b),
    .late_i       (late_root),
    .a_i          (a),
    .b_i          (late_root ? selected : b),
    .write_o      (vector_write),
    .addr_o       (vector_write_addr),
    .first_digit_o(vector_first_digit),
    .other_digit_o(vector_other_digit)
  );

  logic                  valid1, hollow1, top_row1, first_product1, last_product1, reads_b1;
  logic                  vector_live1, residual_live1, wrapped_live1, keeps_row1;
  logic [RowBits-1:0]    row1;
  logic [LaneBits-1:0]   lane1;
  logic signed [Digit:0] scalar1;

  ${name}_sweep u_sweep (
    .clk_i, .rst_i,
    .clear_i         (clear),
    .free_o          (sweep_free),
    .start_i         (start),
    .has_a_i         (has_a),
    .has_b_i         (has_b),
    .width_i         (width),
    .a_i             (step_a),
    .b_i             (b),
    .valid1_o        (valid1),
    .hollow1_o       (hollow1),
    .row1_o          (row1),
    .lane1_o         (lane1),
    .top_row1_o      (top_row1),
    .first_product1_o(first_product1),
    .last_product1_o (last_product1),
    .reads_b1_o      (reads_b1),
    .vector_live1_o  (vector_live1),
    .residual_live1_o(residual_live1),
    .wrapped_live1_o (wrapped_live1),
    .keeps_row1_o    (keeps_row1),
    .scalar1_o       (scalar1)
  );

  logic                    shifted7;
  logic signed [Digit+2:0] first_out7, second_out7, leading7;

  ${name}_datapath u_datapath (
    .clk_i, .rst_i,
    .subtract_i          (!is_multiply),
    .is_divide_i         (is_divide),
    .late_root0_i        (late_root),
    .selected2_i         (selected),
    .vector_write_i      (vector_write),
    .vector_write_addr_i (vector_write_addr),
    .vector_first_digit_i(vector_first_digit),
    .vector_other_digit_i(vector_other_digit),
    .valid1_i            (valid1),
    .hollow1_i           (hollow1),
    .row1_i              (row1),
    .lane1_i             (lane1),
    .top_row1_i          (top_row1),
    .first_product1_i    (first_product1),
    .last_product1_i     (last_product1),
    .reads_b1_i          (reads_b1),
    .vector_live1_i      (vector_live1),
    .residual_live1_i    (residual_live1),
    .wrapped_live1_i     (wrapped_live1),
    .keeps_row1_i        (keeps_row1),
    .scalar1_i           (scalar1),
    .shifted7_o          (shifted7),
    .first_out7_o        (first_out7),
    .second_out7_o       (second_out7),
    .leading7_o          (leading7)
  );

  logic                    column_valid8, emits8, last8;
  logic signed [Digit+3:0] column8;
  logic [${selection.estimateBits - 1}:0] estimate9;

  ${name}_head u_head (
    .clk_i,
    .clear_i        (clear),
    .shifted7_i     (shifted7),
    .first_out7_i   (first_out7),
    .second_out7_i  (second_out7),
    .leading7_i     (leading7),
    .addend0_i      (addend),
    .emits0_i       (column_emits),
    .last0_i        (last_column),
    .column_valid8_o(column_valid8),
    .column8_o      (column8),
    .emits8_o       (emits8),
    .last8_o        (last8),
    .estimate9_o    (estimate9)
  );

  ${name}_selector u_selector (
    .clk_i,
    .enable_i  (!job_ready_o && !is_multiply),
    .clear_i   (clear),
    .select_i  (select),
    .estimate_i(estimate9),
    .scale_i   (scale),
    .digit_o   (selected)
  );

  logic                  recoded_valid, recoded_last;
  logic signed [Digit:0] recoded;

  ${name}_recoder u_recoder (
    .clk_i,
    .clear_i        (clear),
    .sign_only_i    (is_root),
    .column_valid8_i(column_valid8),
    .column8_i      (column8),
    .emits8_i       (emits8),
    .last8_i        (last8),
    .valid10_o      (recoded_valid),
    .digit10_o      (recoded),
    .last10_o       (recoded_last)
  );

  // Chosen digits come first and recoded columns after them, so the two never meet.
  logic emits, emits_last;
  logic [$clog2(ResultDepth):0] result_level;
  assign emits      = !clear && (a_emits || recoded_valid || refuse);
  assign emits_last = refuse || (a_emits ? a_is_last : recoded_last);

  lh_fifo #(.Width(Digit + 3), .Depth(ResultDepth)) u_results (
    .clk_i, .rst_i,
    .push_i (emits),
    .data_i ({refuse, emits_last, a_emits ? a : recoded}),
    .level_o(result_level),
    .valid_o(z_valid_o),
    .ready_i(z_ready_i),
    .data_o ({z_refused_o, z_last_o, z_digit_o})
  );

  // The last digit takes three cycles to pass the FIFO. Any more are lost to backpressure.
  logic [2:0] ended_q;
  logic       delivers;
  assign delivers  = z_valid_o && z_ready_i && z_last_o;
  assign stalled_o = starved || (ended_q[2] && !delivers && !delivered_q);

  always_ff @(posedge clk_i) begin
    result_room_q <= result_level < ($clog2(ResultDepth) + 1)'(ResultDepth / 2);
    ended_q       <= clear ? '0 : {ended_q[1:0], ended_q[0] || (emits && emits_last)};
    delivered_q   <= !clear && (delivered_q || delivers);
  end`,
  );
}
