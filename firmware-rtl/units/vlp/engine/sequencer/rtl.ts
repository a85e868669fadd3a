import { WORD_BITS } from '../../../../../protocol/instructions.js';
import { VlpOperation } from '../../../../../protocol/messages.js';
import { checkConfig, checkPowerOfTwo } from '../../../../config-rules.js';
import { generatedModule, plainModules, type RtlFile } from '../../../../verilog.js';
import { unitPortList, type UnitHardware } from '../../../lib/hardware.js';
import { isaPackage } from './isa.js';

const PLAIN_MODULES = [
  'lh_program_control',
  'lh_program_memory',
  'lh_program_output',
  'lh_operator',
  'lh_precision',
  'lh_special_cases',
  'lh_sum_planner',
  'lh_engine_planner',
  'lh_register_reader',
  'lh_result_path',
  'lh_digit_source',
  'lh_on_the_fly',
  'lh_normaliser',
  'lh_rounder',
  'lh_register_file',
];

/** Puts a program sequencer round a VLP engine, whose own jobs still pass straight through. */
export function withProgramSequencer(engine: UnitHardware, registerWords: number): UnitHardware {
  checkConfig(
    engine.operandBits === WORD_BITS,
    'digitBits',
    `${WORD_BITS} for an engine with registers`,
    engine.operandBits,
  );
  checkPowerOfTwo('registerWords', registerWords, 256, 32_768);
  return {
    ...engine,
    module: `${engine.name}_program_sequencer`,
    parameters: { ...engine.parameters, registerWords },
    worksInSilence: true,
    files: [
      isaPackage(),
      ...plainModules(import.meta.url, 'lh_seq_pkg'),
      programSequencerModule(engine, registerWords),
      ...plainModules(import.meta.url, ...PLAIN_MODULES),
      ...engine.files,
    ],
  };
}

function programSequencerModule(engine: UnitHardware, registerWords: number): RtlFile {
  return generatedModule(
    `${engine.name}_program_sequencer`,
    `A program sequencer with ${registerWords} words of registers, round a VLP engine. While a program runs,
     the engine is the program's; any other job goes straight to the engine.`,
    `${unitPortList(engine.operandBits, engine.resultBits)}
  localparam int Words = ${registerWords};
  localparam logic [7:0] Execute = 8'd${VlpOperation.VLP_EXECUTE};

  logic        is_program, running, operate, operated, outputs, output_starts, output_takes;
  logic        control_stalled, control_x_ready, control_y_ready, control_z_valid, control_z_last;
  logic        x_word_valid, y_word_valid;
  logic [31:0] control_z_word, x_word, y_word;
  logic [2:0]  status;

  lh_seq_pkg::instruction_t instruction;
  lh_seq_pkg::value_t       result;

  assign is_program = job_operation_i == Execute;

  lh_program_control u_control (
    .clk_i, .rst_i, .x_valid_i, .x_digit_i, .y_valid_i, .y_digit_i, .z_ready_i,
    .start_i        (job_valid_i && job_ready_o && is_program),
    .program_words_i(job_x_length_i),
    .input_words_i  (job_y_length_i),
    .busy_o         (running),
    .stalled_o      (control_stalled),
    .x_ready_o      (control_x_ready),
    .y_ready_o      (control_y_ready),
    .z_valid_o      (control_z_valid),
    .z_word_o       (control_z_word),
    .z_last_o       (control_z_last),
    .operate_o      (operate),
    .instruction_o  (instruction),
    .operated_i     (operated),
    .status_i       (status),
    .result_i       (result),
    .outputs_o      (outputs),
    .output_starts_o(output_starts),
    .word_valid_i   (x_word_valid),
    .word_ready_o   (output_takes),
    .word_i         (x_word)
  );

  logic                     pass, pass_done, digits_negative, refused_q;
  lh_seq_pkg::stream_t      x, y;
  lh_seq_pkg::engine_job_t  engine_job;
  lh_seq_pkg::source_t      source;
  lh_seq_pkg::frame_t       frame;
  lh_seq_pkg::rounding_t    rounding;
  lh_seq_pkg::destination_t destination;
  lh_seq_pkg::rounded_t     rounded;

  lh_operator u_operator (
    .clk_i, .rst_i,
    .start_i          (operate),
    .instruction_i    (instruction),
    .done_o           (operated),
    .status_o         (status),
    .result_o         (result),
    .pass_o           (pass),
    .x_o              (x),
    .y_o              (y),
    .engine_job_o     (engine_job),
    .source_o         (source),
    .frame_o          (frame),
    .rounding_o       (rounding),
    .destination_o    (destination),
    .engine_refused_i (refused_q),
    .pass_done_i      (pass_done),
    .digits_negative_i(digits_negative),
    .rounded_i        (rounded)
  );

  logic        read, adder_takes, link_ready, path_ready, flush_q, asks_engine_q, x_takes, y_takes;
  logic        engine_job_ready, engine_x_ready, engine_y_ready, engine_stalled;
  logic        engine_z_valid, engine_z_last, engine_z_refused;
  logic [15:0] read_addr;
  logic [31:0] read_word;
  logic [32:0] engine_z_digit;

  // A short run leaves operand digits unread. They are dropped once it has no use for them.
  always_ff @(posedge clk_i) begin
    flush_q       <= running && engine_z_valid && engine_z_last && path_ready;
    refused_q     <= running && engine_z_valid && engine_z_refused && path_ready;
    asks_engine_q <= !rst_i
                  && ((pass && source.from_engine) || (asks_engine_q && !engine_job_ready));
  end

  assign x_takes = source.from_engine ? engine_x_ready && !engine_job_ready : adder_takes;
  assign y_takes = source.from_engine ? engine_y_ready && !engine_job_ready : adder_takes;

  // An Output reads operand a as it is.
  lh_seq_pkg::stream_t output_stream;
  assign output_stream = {
    instruction.a.base, instruction.a.value.words, 23'd0, 18'(instruction.a.value.words)
  };

  lh_register_reader u_reader (
    .clk_i, .rst_i,
    .flush_i  (flush_q),
    .start_i  (pass || output_starts),
    .x_i      (outputs ? output_stream : x),
    .y_i      (outputs ? '0 : y),
    .x_valid_o(x_word_valid),
    .x_ready_i(outputs ? output_takes : x_takes),
    .x_digit_o(x_word),
    .y_valid_o(y_word_valid),
    .y_ready_i(y_takes),
    .y_digit_o(y_word),
    .read1_o  (read),
    .addr1_o  (read_addr),
    .word4_i  (read_word)
  );

  lh_result_path #(.Words(Words)) u_results (
    .clk_i,
    .rst_i            (rst_i || refused_q),
    .read_i           (read),
    .read_addr_i      (read_addr),
    .read_word_o      (read_word),
    .start_i          (pass),
    .source_i         (source),
    .frame_i          (frame),
    .rounding_i       (rounding),
    .destination_i    (destination),
    .x_valid_i        (x_word_valid),
    .x_digit_i        (x_word),
    .y_valid_i        (y_word_valid),
    .y_digit_i        (y_word),
    .adder_takes_o    (adder_takes),
    .link_valid_i     (y_valid_i),
    .link_ready_o     (link_ready),
    .link_digit_i     (y_digit_i),
    .engine_valid_i   (engine_z_valid),
    .engine_ready_o   (path_ready),
    .engine_digit_i   (engine_z_digit),
    .engine_last_i    (engine_z_last),
    .done_o           (pass_done),
    .digits_negative_o(digits_negative),
    .rounded_o        (rounded)
  );

  ${engine.module} u_engine (
    .clk_i, .rst_i,
    .job_valid_i    (running ? asks_engine_q : job_valid_i && !is_program),
    .job_ready_o    (engine_job_ready),
    .job_operation_i(running ? 8'(engine_job.operation) : job_operation_i),
    .job_x_length_i (running ? 20'(engine_job.x_length) : job_x_length_i),
    .job_y_length_i (running ? 20'(engine_job.y_length) : job_y_length_i),
    .job_precision_i(running ? 20'(engine_job.precision) : job_precision_i),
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
  assign x_ready_o   = running ? control_x_ready : engine_x_ready;
  assign y_ready_o   = running ? control_y_ready || link_ready : engine_y_ready;
  assign z_valid_o   = running ? control_z_valid : engine_z_valid;
  assign z_digit_o   = running ? {1'b0, control_z_word} : engine_z_digit;
  assign z_last_o    = running ? control_z_last : engine_z_last;
  assign z_refused_o = !running && engine_z_refused;
  assign stalled_o   = running ? control_stalled || (link_ready && !y_valid_i) : engine_stalled;`,
  );
}
