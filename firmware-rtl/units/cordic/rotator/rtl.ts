import { CordicOperation } from '../../../../protocol/messages.js';
import { WORD_EXPONENT_BITS } from '../../../../protocol/rotations.js';
import { generatedModule, plainModules, type RtlFile } from '../../../verilog.js';
import type { AngleUnit } from '../../lib/cordic/angle-unit.js';
import {
  designCordic,
  wordParameter,
  type CordicConfig,
  type CordicDesign,
} from '../../lib/cordic/design.js';
import { redundantAngleUnit } from '../../lib/cordic/redundant-angles.js';
import { rotatorModule } from '../../lib/cordic/rotator.js';
import { NO_Y, WORD_PORT_STREAMS, wordPortFiles } from '../../lib/cordic/word-port.js';
import { unitPortList, type UnitHardware } from '../../lib/hardware.js';
import { conventionalAngleUnit } from './conventional-angles.js';
import { gainModule, scalingSteps } from './gain.js';
import { unrolledRotatorModule } from './unrolled-rotator.js';

export function cordicHardware(config: CordicConfig): UnitHardware {
  const design = designCordic(config);
  const { name, width, rotators, memoryWords, exponentBits, angles, floats } = design;
  const normalises = Number(angles !== 'conventional' || exponentBits > 0);
  const isRedundant = angles === 'constant' || angles === 'variable';
  const angleUnit = isRedundant ? redundantAngleUnit(design) : conventionalAngleUnit(design);
  return {
    name,
    family: 'cordic',
    module: `${name}_unit`,
    operandBits: 8,
    resultBits: 8,
    parameters: { width, rotators, memoryWords, exponentBits, normalises },
    worksInSilence: true,
    files: [
      ...wordPortFiles(),
      ...angleUnit.files,
      ...(design.rotator === 'on-line'
        ? [unrolledRotatorModule(design), ...plainModules(import.meta.url, 'lh_online_stage')]
        : [rotatorModule(design)]),
      unitModule(design, angleUnit),
      ...plainModules(import.meta.url, 'lh_row_engine', 'lh_step_recorder'),
      ...(angles === 'variable' ? [gainModule(design)] : []),
      ...(floats ? plainModules(import.meta.url, 'lh_pair_aligner', 'lh_word_normaliser') : []),
    ],
  };
}

const FIXED = {
  fetchCycles: 1,
  format: `// In fixed point, the memory holds words as they are.
  localparam int Stored = Word;`,
  entry: `assign {x, y, lane}                = {row_x, row_y, row_lane};
  assign {load_rotator, load_angles} = {row_load_rotator, row_load_angles};
  assign {start, replay}             = {row_start, row_replay};`,
  exit: `always_ff @(posedge clk_i) begin
    if (active) result <= fetch_y ? rotated_y[fetch_lane] : rotated_x[fetch_lane];
  end`,
};

const FLOATING = {
  fetchCycles: 3,
  format: `// In floating point, the memory holds {exponent, word}. An angle's exponent is zero.
  localparam int Exponent = ${WORD_EXPONENT_BITS};
  localparam int Stored = Exponent + Word;`,
  entry: `// The lane and four strobes travel with a pair.
  localparam int Sideband = Lane + 4;

  logic [Exponent-1:0] exponent;

  lh_pair_aligner #(.Word(Word), .Exponent(Exponent), .Sideband(Sideband)) u_aligner (
    .clk_i, .rst_i,
    .y_is_angle_i(row_load_angles && rotation_mode),
    .x_i         (row_x),
    .y_i         (row_y),
    .sideband_i  ({row_load_rotator, row_lane, row_load_angles, row_start, row_replay}),
    .x_o         (x),
    .y_o         (y),
    .exponent_o  (exponent),
    .sideband_o  ({load_rotator, lane, load_angles, start, replay})
  );`,
  exit: `// Each lane's exponent waits here while its pair is rotated.
  logic [Exponent-1:0] exponents[Lanes], fetched_exponent_q;
  logic [Word-1:0]     fetched_q;

  always_ff @(posedge clk_i) begin
    if (load_rotator) exponents[lane] <= exponent;
    fetched_q          <= fetch_y ? rotated_y[fetch_lane] : rotated_x[fetch_lane];
    fetched_exponent_q <= exponents[fetch_lane];
  end

  lh_word_normaliser #(.Word(Word), .Exponent(Exponent)) u_normaliser (
    .clk_i,
    .value_i   (fetched_q),
    .exponent_i(fetched_exponent_q),
    .word_o    (result)
  );`,
};

function unitModule(design: CordicDesign, angleUnit: AngleUnit): RtlFile {
  const { name, variant, width, rotators, memoryWords } = design;
  const { fetchCycles, format, entry, exit } = design.floats ? FLOATING : FIXED;
  const isVariable = design.angles === 'variable';
  const gain = isVariable
    ? `${name}_gain u_gain (
    .clk_i, .rst_i,
    .step_valid_i(selected_valid),
    .step_i      (selected),
    .step_valid_o(compensated_valid),
    .step_o      (compensated)
  );`
    : `// The scale factor is constant, so the angle unit's steps already compensate it.
  assign {compensated_valid, compensated} = {selected_valid, selected};`;

  return generatedModule(
    `${name}_unit`,
    `A ${width}-bit radix-2 CORDIC unit, of the variant "${variant}". It rotates pairs of words in its
     memory: onto the x axis in vectoring mode, or by a given angle in rotation mode.

     word port <-> row engine -> angle unit -> step recorder -> rotators -> row engine

     The header of ${name}_angles gives the recurrence and the selection function.
     The ports follow the stream contract (docs/rtl.md), and docs/cordic.md gives the commands.`,
    `${unitPortList(8, 8)}
  ${wordParameter(design)};
  ${format}
  localparam int MemoryWords = ${memoryWords};
  localparam int CommandBits = 8 * lh_cordic::CommandBytes;
  localparam int Received = Stored > CommandBits ? Stored : CommandBits;
  // Each lane is a rotator.
  localparam int Lanes = ${rotators};
  localparam int Lane = Lanes > 1 ? $clog2(Lanes) : 1;
  // The registers between the rotators' outputs and the row engine.
  localparam int FetchCycles = ${fetchCycles};
  // The microrotations and scalings of one rotation.
  localparam int Steps = ${angleUnit.steps + (isVariable ? scalingSteps(design) : 0)};
  localparam logic [7:0] Operation = 8'd${CordicOperation.CORDIC_ROWS};

  ${NO_Y}

  logic                active, more, receive_word, receive_command, send, end_job, refuse, done;
  logic [Received-1:0] received;
  logic                row_load_rotator, row_load_angles, row_start, row_replay;
  logic                rotation_mode, fetch_y;
  logic [Lane-1:0]     row_lane, fetch_lane;
  logic [Stored-1:0]   row_x, row_y, result;
  logic [Word-1:0]     angle;
  logic [Lanes-1:0]    rotated;

  lh_word_port #(
    .Word        (Stored),
    .CommandBytes(lh_cordic::CommandBytes),
    .Operation   (Operation)
  ) u_port (
    ${WORD_PORT_STREAMS},
    // A job with a precision is shown as operation 0, so that the port refuses it.
    .job_operation_i  (job_precision_i == '0 ? job_operation_i : '0),
    .active_o         (active),
    .more_o           (more),
    .receive_word_i   (receive_word),
    .receive_command_i(receive_command),
    .received_o       (received),
    .send_i           (send),
    .word_i           (row_y),
    .end_i            (end_job),
    .refuse_i         (refuse),
    .done_o           (done)
  );

  lh_row_engine #(
    .Word       (Stored),
    .Words      (MemoryWords),
    .Lanes      (Lanes),
    .FetchCycles(FetchCycles)
  ) u_rows (
    .clk_i,
    .active_i         (active && !rst_i),
    .more_i           (more),
    .receive_word_o   (receive_word),
    .receive_command_o(receive_command),
    .word_i           (received[Stored-1:0]),
    .command_i        (received[CommandBits-1:0]),
    .send_o           (send),
    .end_o            (end_job),
    .refuse_o         (refuse),
    .done_i           (done),
    .load_rotator_o   (row_load_rotator),
    .lane_o           (row_lane),
    .load_angles_o    (row_load_angles),
    .rotation_mode_o  (rotation_mode),
    .x_o              (row_x),
    .y_o              (row_y),
    .start_o          (row_start),
    .replay_o         (row_replay),
    .rotated_i        (&rotated),
    .angle_i          (Stored'(angle)),
    .fetch_o          ({fetch_lane, fetch_y}),
    .result_i         (result)
  );

  // The row engine's pair in fixed point, and its strobes.
  logic [Word-1:0] x, y;
  logic [Lane-1:0] lane;
  logic            load_rotator, load_angles, start, replay;

  ${entry}

  // The steps as they are selected, with the scale factor compensated, and as they are broadcast.
  lh_cordic::step_t selected, compensated, step;
  logic             selected_valid, compensated_valid, step_valid;

  ${name}_angles u_angles (
    .clk_i, .rst_i,
    .load_i         (load_angles),
    .rotation_mode_i(rotation_mode),
    .x_i            (x),
    .y_i            (y),
    .start_i        (start),
    .step_valid_o   (selected_valid),
    .step_o         (selected),
    .angle_o        (angle)
  );

  ${gain}

  lh_step_recorder #(.Depth(2 ** $clog2(Steps))) u_recorder (
    .clk_i, .rst_i,
    .record_i    (start),
    .replay_i    (replay),
    .step_valid_i(compensated_valid),
    .step_i      (compensated),
    .step_valid_o(step_valid),
    .step_o      (step)
  );

  logic [Word-1:0] rotated_x[Lanes], rotated_y[Lanes];

  for (genvar i = 0; i < Lanes; i++) begin : g_lane
    ${name}_rotator u_rotator (
      .clk_i, .rst_i,
      .load_i      (load_rotator && lane == Lane'(i)),
      .x_i         (x),
      .y_i         (y),
      .step_valid_i(step_valid),
      .step_i      (step),
      .done_o      (rotated[i]),
      .x_o         (rotated_x[i]),
      .y_o         (rotated_y[i])
    );
  end

  ${exit}`,
  );
}
