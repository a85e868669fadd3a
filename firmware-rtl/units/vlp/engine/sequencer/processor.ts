import { WORD_BITS } from '../../../../../protocol/instructions.js';
import { VlpOperation } from '../../../../../protocol/messages.js';
import { checkConfig, checkPowerOfTwo } from '../../../../config-rules.js';
import { generatedModule, plainModule, type RtlFile } from '../../../../verilog.js';
import { unitPortList, type UnitHardware } from '../../../lib/hardware.js';
import { isaPackage } from './isa.js';

const PLAIN_MODULES = [
  'lh_program_runner',
  'lh_operator',
  'lh_register_reader',
  'lh_result_path',
  'lh_digit_source',
  'lh_on_the_fly',
  'lh_normaliser',
  'lh_rounder',
  'lh_register_file',
];

/** Puts a register file and a sequencer round a VLP engine. Its own jobs still pass straight through. */
export function withProcessor(engine: UnitHardware, registerWords: number): UnitHardware {
  checkConfig(
    engine.operandBits === WORD_BITS,
    'digitBits',
    `${WORD_BITS} for an engine with registers`,
    engine.operandBits,
  );
  checkPowerOfTwo('registerWords', registerWords, 256, 32_768);
  return {
    ...engine,
    module: `${engine.name}_processor`,
    parameters: { ...engine.parameters, registerWords },
    worksInSilence: true,
    files: [
      isaPackage(),
      processorModule(engine, registerWords),
      ...PLAIN_MODULES.map((name) => plainModule(name, import.meta.url)),
      ...engine.files,
    ],
  };
}

function processorModule(engine: UnitHardware, registerWords: number): RtlFile {
  return generatedModule(
    `${engine.name}_processor`,
    `A VLP engine with ${registerWords} words of registers and a sequencer. While a program runs, the engine
     is the program's; any other job goes straight to the engine.`,
    `${unitPortList(engine.operandBits, engine.resultBits)}
  localparam int Words = ${registerWords};
  localparam int Addr = $clog2(Words);
  localparam logic [7:0] Execute = 8'd${VlpOperation.VLP_EXECUTE};

  logic            running, runner_stalled, runner_x_ready, runner_y_ready, runner_z_valid, runner_z_last;
  logic            operate, operated, outputs, output_starts, output_takes, is_program;
  logic [31:0]     runner_z_word, immediate, x_word, y_word;
  logic [7:0]      opcode;
  logic [1:0]      sign_change;
  logic [2:0]      status;
  logic [15:0]     capacity;
  logic [Addr-1:0] a_base, b_base, target_base, scratch_base;
  lh_isa::value_t  a, b, result;
  logic            x_word_valid, y_word_valid;

  assign is_program = job_operation_i == Execute;

  lh_program_runner #(.Addr(Addr)) u_runner (
    .clk_i, .rst_i, .x_valid_i, .x_digit_i, .y_valid_i, .y_digit_i, .z_ready_i,
    .start_i        (job_valid_i && job_ready_o && is_program),
    .program_words_i(job_x_length_i),
    .input_words_i  (job_y_length_i),
    .busy_o         (running),
    .stalled_o      (runner_stalled),
    .x_ready_o      (runner_x_ready),
    .y_ready_o      (runner_y_ready),
    .z_valid_o      (runner_z_valid),
    .z_word_o       (runner_z_word),
    .z_last_o       (runner_z_last),
    .operate_o      (operate),
    .opcode_o       (opcode),
    .sign_change_o  (sign_change),
    .immediate_o    (immediate),
    .a_o            (a),
    .b_o            (b),
    .a_base_o       (a_base),
    .b_base_o       (b_base),
    .target_base_o  (target_base),
    .capacity_o     (capacity),
    .scratch_base_o (scratch_base),
    .operated_i     (operated),
    .status_i       (status),
    .result_i       (result),
    .outputs_o      (outputs),
    .output_starts_o(output_starts),
    .word_valid_i   (x_word_valid),
    .word_ready_o   (output_takes),
    .word_i         (x_word)
  );

  logic               pass, pass_done, from_engine, from_adder, from_link, discards, subtracts, sign;
  logic               wants_remainder, last_only_borrows, approximate, digits_negative, doubtful, inexact;
  logic               refused_q;
  logic [Addr-1:0]    x_base, y_base, negative_base;
  logic [15:0]        x_words, y_words, last_kept, words;
  logic [22:0]        x_zeros, y_zeros;
  logic [17:0]        x_count, y_count, precision, count;
  logic [2:0]         engine_operation, rounding;
  logic [4:0]         last_bit;
  logic signed [47:0] frame_top, top;

  lh_operator #(.Addr(Addr)) u_operator (
    .clk_i, .rst_i,
    .start_i            (operate),
    .opcode_i           (opcode),
    .sign_change_i      (sign_change),
    .immediate_i        (immediate),
    .a_i                (a),
    .b_i                (b),
    .a_base_i           (a_base),
    .b_base_i           (b_base),
    .target_base_i      (target_base),
    .capacity_i         (capacity),
    .scratch_base_i     (scratch_base),
    .done_o             (operated),
    .status_o           (status),
    .result_o           (result),
    .pass_o             (pass),
    .x_base_o           (x_base),
    .x_words_o          (x_words),
    .x_zeros_o          (x_zeros),
    .x_count_o          (x_count),
    .y_base_o           (y_base),
    .y_words_o          (y_words),
    .y_zeros_o          (y_zeros),
    .y_count_o          (y_count),
    .from_engine_o      (from_engine),
    .from_adder_o       (from_adder),
    .from_link_o        (from_link),
    .engine_operation_o (engine_operation),
    .precision_o        (precision),
    .count_o            (count),
    .discards_o         (discards),
    .subtracts_o        (subtracts),
    .wants_remainder_o  (wants_remainder),
    .last_only_borrows_o(last_only_borrows),
    .approximate_o      (approximate),
    .negative_base_o    (negative_base),
    .last_kept_o        (last_kept),
    .last_bit_o         (last_bit),
    .rounding_o         (rounding),
    .sign_o             (sign),
    .frame_top_o        (frame_top),
    .engine_refused_i   (refused_q),
    .pass_done_i        (pass_done),
    .digits_negative_i  (digits_negative),
    .doubtful_i         (doubtful),
    .inexact_i          (inexact),
    .top_i              (top),
    .words_i            (words)
  );

  logic            read, adder_takes, link_ready, path_ready, flush_q, asks_engine_q, has_y_q;
  logic            engine_job_ready, engine_x_ready, engine_y_ready, engine_stalled;
  logic            engine_z_valid, engine_z_last, engine_z_refused;
  logic [Addr-1:0] read_addr;
  logic [31:0]     read_word;
  logic [32:0]     engine_z_digit;

  // A shortened run leaves operand digits unread. They are dropped once it has no use for them.
  always_ff @(posedge clk_i) begin
    flush_q       <= running && engine_z_valid && engine_z_last && path_ready;
    refused_q     <= running && engine_z_valid && engine_z_refused && path_ready;
    asks_engine_q <= !rst_i && ((pass && from_engine) || (asks_engine_q && !engine_job_ready));
    if (pass) has_y_q <= y_count != '0;
  end

  lh_register_reader #(.Addr(Addr)) u_reader (
    .clk_i, .rst_i,
    .flush_i  (flush_q),
    .start_i  (pass || output_starts),
    .x_base_i (outputs ? a_base : x_base),
    .x_words_i(outputs ? a.words : x_words),
    .x_zeros_i(outputs ? '0 : x_zeros),
    .x_count_i(outputs ? 18'(a.words) : x_count),
    .y_base_i (y_base),
    .y_words_i(y_words),
    .y_zeros_i(y_zeros),
    .y_count_i(outputs ? '0 : y_count),
    .x_valid_o(x_word_valid),
    .x_ready_i(outputs ? output_takes : from_engine ? engine_x_ready && !engine_job_ready : adder_takes),
    .x_digit_o(x_word),
    .y_valid_o(y_word_valid),
    .y_ready_i(from_engine ? engine_y_ready && !engine_job_ready : adder_takes),
    .y_digit_o(y_word),
    .read1_o  (read),
    .addr1_o  (read_addr),
    .word4_i  (read_word)
  );

  lh_result_path #(.Words(Words)) u_results (
    .clk_i,
    .rst_i              (rst_i || refused_q),
    .read_i             (read),
    .read_addr_i        (read_addr),
    .read_word_o        (read_word),
    .start_i            (pass),
    .from_engine_i      (from_engine),
    .from_adder_i       (from_adder),
    .from_link_i        (from_link),
    .count_i            (count),
    .subtracts_i        (subtracts),
    .has_y_i            (has_y_q),
    .wants_remainder_i  (wants_remainder),
    .last_only_borrows_i(last_only_borrows),
    .approximate_i      (approximate),
    .discards_i         (discards),
    .base_i             (target_base),
    .negative_base_i    (negative_base),
    .last_kept_i        (last_kept),
    .last_bit_i         (last_bit),
    .rounding_i         (rounding),
    .sign_i             (sign),
    .frame_top_i        (frame_top),
    .x_valid_i          (x_word_valid),
    .x_digit_i          (x_word),
    .y_valid_i          (y_word_valid),
    .y_digit_i          (y_word),
    .adder_takes_o      (adder_takes),
    .link_valid_i       (y_valid_i),
    .link_ready_o       (link_ready),
    .link_digit_i       (y_digit_i),
    .engine_valid_i     (engine_z_valid),
    .engine_ready_o     (path_ready),
    .engine_digit_i     (engine_z_digit),
    .engine_last_i      (engine_z_last),
    .done_o             (pass_done),
    .digits_negative_o  (digits_negative),
    .doubtful_o         (doubtful),
    .inexact_o          (inexact),
    .top_o              (top),
    .words_o            (words)
  );

  ${engine.module} u_engine (
    .clk_i, .rst_i,
    .job_valid_i    (running ? asks_engine_q : job_valid_i && !is_program),
    .job_ready_o    (engine_job_ready),
    .job_operation_i(running ? 8'(engine_operation) : job_operation_i),
    .job_x_length_i (running ? 20'(x_count) : job_x_length_i),
    .job_y_length_i (running ? 20'(y_count) : job_y_length_i),
    .job_precision_i(running ? 20'(precision) : job_precision_i),
    .x_valid_i      (running ? x_word_valid : x_valid_i),
    .x_ready_o      (engine_x_ready),
    .x_digit_i      (running ? x_word : x_digit_i),
    .y_valid_i      (running ? y_word_valid : y_valid_i),
    .y_ready_o      (engine_y_ready),
    .y_digit_i      (running ? y_word : y_digit_i),
    .z_valid_o      (engine_z_valid),
    .z_ready_i      (running ? path_ready : z_ready_i),
    .z_digit_o      (engine_z_digit),
    .z_last_o       (engine_z_last),
    .z_refused_o    (engine_z_refused),
    .stalled_o      (engine_stalled)
  );

  assign job_ready_o = !running && engine_job_ready;
  assign x_ready_o   = running ? runner_x_ready : engine_x_ready;
  assign y_ready_o   = running ? runner_y_ready || link_ready : engine_y_ready;
  assign z_valid_o   = running ? runner_z_valid : engine_z_valid;
  assign z_digit_o   = running ? {1'b0, runner_z_word} : engine_z_digit;
  assign z_last_o    = running ? runner_z_last : engine_z_last;
  assign z_refused_o = !running && engine_z_refused;
  assign stalled_o   = running ? runner_stalled || (link_ready && !y_valid_i) : engine_stalled;`,
  );
}
