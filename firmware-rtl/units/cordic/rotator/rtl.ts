import { CordicOperation } from '../../../../protocol/messages.js';
import { generatedModule, type RtlFile } from '../../../verilog.js';
import { designCordic, type CordicConfig, type CordicDesign } from '../../lib/cordic/design.js';
import { gainModule } from '../../lib/cordic/gain.js';
import { commonFiles, NO_Y, plainModules, WORD_PORT_STREAMS } from '../../lib/cordic/parts.js';
import { unitPortList, type UnitHardware } from '../../lib/hardware.js';

/** Generates a unit that turns pairs of words in its memory: by an angle, or onto the x axis. */
export function cordicHardware(config: CordicConfig): UnitHardware {
  const design = designCordic(config);
  const { name, width, rotators, memoryWords, exponentBits, angles, floats } = design;
  const normalises = Number(angles !== 'conventional' || exponentBits > 0);
  return {
    name,
    family: 'cordic',
    module: `${name}_unit`,
    operandBits: 8,
    resultBits: 8,
    parameters: { width, rotators, memoryWords, exponentBits, normalises },
    worksInSilence: true,
    files: [
      ...commonFiles(design),
      unitModule(design),
      ...plainModules('lh_row_engine', 'lh_step_recorder'),
      ...(angles === 'variable' ? [gainModule(design)] : []),
      ...(floats ? plainModules('lh_pair_aligner', 'lh_word_normaliser') : []),
    ],
  };
}

const FIXED = {
  fetchCycles: 1,
  entry: `assign {x, y}                           = {row_x, row_y};
  assign {load, lane, aim, start, replay} = {row_load, row_lane, row_aim, row_start, row_replay};`,
  exit: `always_ff @(posedge clk_i) if (open) result <= fetch[0] ? turned_y[fetch[Lane:1]] : turned_x[fetch[Lane:1]];`,
};

const FLOATING = {
  fetchCycles: 3,
  entry: `logic [Stored-Word-1:0] exponent, exponents[Lanes], fetched_exponent_q;

  lh_pair_aligner #(.Word(Word), .Exponent(Stored - Word), .Along(Lane + 4)) u_aligner (
    .clk_i, .rst_i,
    .keeps_i   (row_aim && by_angle),
    .x_i       (row_x),
    .y_i       (row_y),
    .along_i   ({row_load, row_lane, row_aim, row_start, row_replay}),
    .x_o       (x),
    .y_o       (y),
    .exponent_o(exponent),
    .along_o   ({load, lane, aim, start, replay})
  );`,
  exit: `logic [Word-1:0] fetched_q;

  always_ff @(posedge clk_i) begin
    if (load) exponents[lane] <= exponent;
    fetched_q          <= fetch[0] ? turned_y[fetch[Lane:1]] : turned_x[fetch[Lane:1]];
    fetched_exponent_q <= exponents[fetch[Lane:1]];
  end

  lh_word_normaliser #(.Word(Word), .Exponent(Stored - Word)) u_normaliser (
    .clk_i,
    .value_i   (fetched_q),
    .exponent_i(fetched_exponent_q),
    .word_o    (result)
  );`,
};

function unitModule(design: CordicDesign): RtlFile {
  const { name, variant, width, wordBits, exponentBits, rotators, memoryWords, iterations } =
    design;
  const { fetchCycles, entry, exit } = design.floats ? FLOATING : FIXED;
  const gain =
    design.angles === 'variable'
      ? `${name}_gain u_gain (
    .clk_i, .rst_i,
    .step_valid_i(chosen_valid),
    .step_i      (chosen),
    .step_valid_o(whole_valid),
    .step_o      (whole)
  );`
      : 'assign {whole_valid, whole} = {chosen_valid, chosen};';

  return generatedModule(
    `${name}_unit`,
    `A ${width}-bit CORDIC unit (${variant}): an angle unit that broadcasts its steps to ${rotators} rotator${rotators > 1 ? 's' : ''},
     and a memory of ${memoryWords} words for the rows that they turn.`,
    `${unitPortList(8, 8)}
  localparam int Word = ${wordBits};
  // A word in memory${exponentBits > 0 ? ' has an exponent too' : ''}.
  localparam int Stored = ${wordBits + exponentBits};
  localparam int Taken = Stored > 8 * lh_cordic::CommandBytes ? Stored : 8 * lh_cordic::CommandBytes;
  localparam int Lanes = ${rotators};
  localparam int Lane = Lanes > 1 ? $clog2(Lanes) : 1;

  ${NO_Y}

  logic                   open, more, take_word, take_command, give, ends, refuse, done;
  logic [Taken-1:0]       taken;
  logic                   row_load, row_aim, row_start, row_replay, by_angle;
  logic [Lane-1:0]        row_lane;
  logic [Lane:0]          fetch;
  logic [Stored-1:0]      row_x, row_y, result;
  logic [Word-1:0]        angle;
  logic [Lanes-1:0]       turned;

  lh_word_port #(
    .Word        (Stored),
    .CommandBytes(lh_cordic::CommandBytes),
    .Operation   (8'd${CordicOperation.CORDIC_ROWS})
  ) u_port (
    ${WORD_PORT_STREAMS},
    .job_operation_i(job_precision_i == '0 ? job_operation_i : '0),
    .open_o         (open),
    .more_o         (more),
    .take_word_i    (take_word),
    .take_command_i (take_command),
    .taken_o        (taken),
    .give_i         (give),
    .word_i         (row_y),
    .end_i          (ends),
    .refuse_i       (refuse),
    .done_o         (done)
  );

  lh_row_engine #(.Word(Stored), .Words(${memoryWords}), .Lanes(Lanes), .FetchCycles(${fetchCycles})) u_rows (
    .clk_i,
    .open_i        (open && !rst_i),
    .more_i        (more),
    .take_word_o   (take_word),
    .take_command_o(take_command),
    .word_i        (Stored'(taken)),
    .command_i     ((8 * lh_cordic::CommandBytes)'(taken)),
    .give_o        (give),
    .end_o         (ends),
    .refuse_o      (refuse),
    .done_i        (done),
    .load_o        (row_load),
    .lane_o        (row_lane),
    .aim_o         (row_aim),
    .by_angle_o    (by_angle),
    .x_o           (row_x),
    .y_o           (row_y),
    .start_o       (row_start),
    .replay_o      (row_replay),
    .turned_i      (&turned),
    .angle_i       (Stored'(angle)),
    .fetch_o       (fetch),
    .result_i      (result)
  );

  logic             load, aim, start, replay, chosen_valid, whole_valid, step_valid;
  logic [Lane-1:0]  lane;
  logic [Word-1:0]  x, y, turned_x[Lanes], turned_y[Lanes];
  lh_cordic::step_t chosen, whole, step;

  ${entry}

  ${name}_angles u_angles (
    .clk_i, .rst_i,
    .load_i      (aim),
    .by_angle_i  (by_angle),
    .x_i         (x),
    .y_i         (y),
    .start_i     (start),
    .step_valid_o(chosen_valid),
    .step_o      (chosen),
    .angle_o     (angle)
  );

  ${gain}

  lh_step_recorder #(.Depth(${2 ** Math.ceil(Math.log2((design.angles === 'variable' ? 2 : 1.5) * iterations + 2))})) u_recorder (
    .clk_i, .rst_i,
    .record_i    (start),
    .replay_i    (replay),
    .step_valid_i(whole_valid),
    .step_i      (whole),
    .step_valid_o(step_valid),
    .step_o      (step)
  );

  for (genvar i = 0; i < Lanes; i++) begin : g_lane
    ${name}_rotator u_rotator (
      .clk_i, .rst_i,
      .load_i      (load && lane == Lane'(i)),
      .x_i         (x),
      .y_i         (y),
      .step_valid_i(step_valid),
      .step_i      (step),
      .done_o      (turned[i]),
      .x_o         (turned_x[i]),
      .y_o         (turned_y[i])
    );
  end

  ${exit}`,
  );
}
