import { CordicOperation } from '../../../../protocol/messages.js';
import { checkConfig, checkInteger, checkKnownKeys } from '../../../config-rules.js';
import { generatedModule, lines, type RtlFile } from '../../../verilog.js';
import { designCordic, wordParameter, type CordicDesign } from '../../lib/cordic/design.js';
import { redundantAngleUnit } from '../../lib/cordic/redundant-angles.js';
import { rotatorModule } from '../../lib/cordic/rotator.js';
import { NO_Y, WORD_PORT_STREAMS, wordPortFiles } from '../../lib/cordic/word-port.js';
import { unitPortList, type UnitHardware } from '../../lib/hardware.js';

export interface SvdArrayConfig {
  /** Default: `svd` and the size. */
  readonly name?: string;
  readonly width: number;
  /** The rows of the matrix: even, from 2 to 16. Size 2 is a lone processor. */
  readonly size: number;
}

/** Generates a Brent-Luk array of 2x2 SVD processors, built from constant-factor CORDIC. */
export function svdArray(config: SvdArrayConfig): UnitHardware {
  checkKnownKeys('an SVD array', config, ['name', 'width', 'size']);
  const { size, width, name = `svd${size}` } = config;
  checkInteger('size', size, 2, 16);
  checkConfig(size % 2 === 0, 'size', 'even, since each processor holds two rows', size);
  const design = designCordic({ name, width, variant: 'constant' });
  return {
    name,
    family: 'cordic',
    module: `${name}_array`,
    operandBits: 8,
    resultBits: 8,
    parameters: { width, matrixSize: size },
    worksInSilence: true,
    files: [
      ...wordPortFiles(),
      ...redundantAngleUnit(design).files,
      rotatorModule(design),
      arrayModule(design, size),
      diagonalModule(design),
      cellModule(design),
    ],
  };
}

/** Where each row and column comes from in an exchange. After size - 1 of them, every two have met. */
export function exchangeSources(size: number): number[] {
  const evens = Array.from({ length: size / 2 - 1 }, (_, index) => 2 * index + 2);
  const ring = [1, ...evens, ...evens.map((even) => even + 1).reverse()];
  return Array.from({ length: size }, (_, slot) =>
    slot === 0 ? 0 : (ring.at(ring.indexOf(slot) - 1) ?? 0),
  );
}

function diagonalModule(design: CordicDesign): RtlFile {
  return generatedModule(
    `${design.name}_diagonal`,
    `Finds the two rotations that make a block [a b; c d] diagonal, and sends the steps of each, as in
     Cavallaro and Luk, "CORDIC Arithmetic for an SVD Processor". One angle unit serves four phases:

     PhaseSum         vectoring mode   sum        = atan((c + b) / (d - a))
     PhaseDifference  vectoring mode   difference = atan((c - b) / (d + a))
     PhaseLeft        rotation mode    anticlockwise by (sum - difference) / 2
     PhaseRight       rotation mode    anticlockwise by (sum + difference) / 2`,
    `#(
  ${wordParameter(design)}
) (
  input  logic              clk_i,
  input  logic              rst_i,
  input  logic              start_i,       // High for a cycle at the start of each phase.
  input  logic [1:0]        phase_i,       // The phase, which holds from start_i on.
  input  logic [4*Word-1:0] block_i,       // {a, b, c, d}
  output logic              finished_o,    // High after the phase's last step, until start_i.
  output logic              step_valid_o,  // High while step_o is a step, in every phase.
  output lh_cordic::step_t  step_o
);
  // The sum of two angles has one more bit.
  localparam int Sum = Word + 1;

  function automatic logic [Word-1:0] halved(input logic [Sum-1:0] value);
    logic unused_lsb;
    {halved, unused_lsb} = value;
  endfunction

  logic signed [Word-1:0] a, b, c, d, angle, sum_q, difference_q, x_q, y_q;
  // start_i, delayed: bit 0 forms the operands, bit 1 loads the angle unit, and bit 2 starts it.
  logic [2:0]             started_q;

  assign {a, b, c, d} = block_i;

  always_ff @(posedge clk_i) begin
    started_q  <= rst_i ? '0 : {started_q[1:0], start_i};
    finished_o <= !start_i && (finished_o || (step_valid_o && step_o.last));
    // A phase starts by saving the angle that the one before it found.
    if (start_i && phase_i == lh_cordic::PhaseDifference) sum_q <= angle;
    if (start_i && phase_i == lh_cordic::PhaseLeft) difference_q <= angle;
    // Steps rotate clockwise, so both angles are negated: the right one in ones' complement.
    if (started_q[0]) begin
      case (phase_i)
        lh_cordic::PhaseSum:        {x_q, y_q} <= {d - a, c + b};
        lh_cordic::PhaseDifference: {x_q, y_q} <= {d + a, c - b};
        lh_cordic::PhaseLeft:       y_q <= halved(Sum'(difference_q) - Sum'(sum_q));
        default:                    y_q <= halved(~(Sum'(difference_q) + Sum'(sum_q)));
      endcase
    end
  end

  ${design.name}_angles u_angles (
    .clk_i, .rst_i, .step_valid_o, .step_o,
    .load_i         (started_q[1]),
    .rotation_mode_i(phase_i[1]),
    .x_i            (x_q),
    .y_i            (y_q),
    .start_i        (started_q[2]),
    .angle_o        (angle)
  );`,
  );
}

function cellModule(design: CordicDesign): RtlFile {
  const rotator = (instance: string, done: number, pair: readonly string[]): string =>
    `${design.name}_rotator u_${instance} (
    .clk_i, .rst_i, .load_i,
    .x_i         (${pair[0]}),
    .y_i         (${pair[1]}),
    .step_valid_i(step_valid_q),
    .step_i      (step_q),
    .done_o      (done[${done}]),
    .x_o         (${instance}_x),
    .y_o         (${instance}_y)
  );`;
  return generatedModule(
    `${design.name}_cell`,
    `Applies one side of a two-sided rotation to a block [a b; c d], with two CORDIC rotators.
     The left rotation acts on the columns (a, c) and (b, d), with the steps of the diagonal processor
     in this cell's row. The right one acts on the rows (a, b) and (c, d), with those of its column.`,
    `#(
  ${wordParameter(design)}
) (
  input  logic              clk_i,
  input  logic              rst_i,
  input  logic              load_i,        // High to take block_i, before the first step.
  input  logic              right_i,       // High for the right rotation, and low for the left.
  input  logic [4*Word-1:0] block_i,       // {a, b, c, d}
  input  logic              step_valid_i,  // High while step_i is a step. There is no backpressure.
  input  lh_cordic::step_t  step_i,
  output logic              done_o,        // High for a cycle when block_o is new.
  output logic [4*Word-1:0] block_o        // The rotated block, while right_i holds.
);
  logic [Word-1:0]  a, b, c, d, first_x, first_y, second_x, second_y;
  logic [1:0]       done;
  logic             step_valid_q;
  lh_cordic::step_t step_q;

  assign {a, b, c, d} = block_i;
  assign done_o       = &done;
  assign block_o      = right_i ? {first_x, first_y, second_x, second_y}
                                : {first_x, second_x, first_y, second_y};

  // A step is broadcast along a whole row or column, so each cell registers it.
  always_ff @(posedge clk_i) {step_valid_q, step_q} <= {step_valid_i && !rst_i, step_i};

  ${rotator('first', 0, ['a', 'right_i ? b : c'])}

  ${rotator('second', 1, ['right_i ? c : b', 'd'])}`,
  );
}

function arrayModule(design: CordicDesign, size: number): RtlFile {
  const { name, width } = design;
  const sources = exchangeSources(size);
  const entry = (row: number, column: number): string =>
    `matrix_q[Row*${row}+Word*${column}+:Word]`;
  const exchanged = sources.flatMap((row, toRow) =>
    sources.map((column, toColumn) => `${entry(toRow, toColumn)} <= ${entry(row, column)};`),
  );
  return generatedModule(
    `${name}_array`,
    `A Brent-Luk array for the SVD of a ${size}x${size} matrix of ${width}-bit entries, by the two-sided Jacobi
     method, as in Cavallaro and Luk, "CORDIC Arithmetic for an SVD Processor". Each cell holds a 2x2
     block. In a round, the processor on the diagonal in row r finds the rotations L[r] and R[r] that
     make its block diagonal, and every cell applies

     block[r][c] <- L[r] * block[r][c] * R[c]

     Rows and columns are then exchanged, so that every two meet in a sweep of Size - 1 rounds.
     The ports follow the stream contract (docs/rtl.md). The job's x and z are the matrix, row by row,
     and its precision is the number of rounds.`,
    `${unitPortList(8, 8)}
  ${wordParameter(design)};
  localparam int Size = ${size};
  // Cells along a side of the array.
  localparam int Side = Size / 2;
  localparam int Entries = Size * Size;
  localparam int Count = $clog2(Entries);
  // Entry (i, j) starts at bit Row * i + Word * j of the matrix.
  localparam int Row = Word * Size;
  localparam int Length = lh_pkg::LengthBits;
  localparam logic [7:0] Operation = 8'd${CordicOperation.CORDIC_SVD};

  ${NO_Y}

  typedef enum logic [2:0] {
    Idle,      // Wait for a job.
    Load,      // Shift the matrix in.
    Round,     // Start a round, or the result.
    Start,     // Start a phase.
    Work,      // Wait for the phase to end.
    Exchange,  // Permute the rows and columns.
    Send,      // Shift the matrix out.
    Finished   // Wait for the job to end.
  } state_e;

  state_e                  state_q;
  logic                    active, more, receive_q, send_q, end_q, refuse_q, done;
  logic [Word-1:0]         received;
  logic [Word*Entries-1:0] matrix_q, rotated;
  logic [Count-1:0]        entry_q;   // The entry that is being received or sent.
  logic [Length-1:0]       rounds_q;  // Rounds that are still to start.
  logic [1:0]              phase_q;
  logic                    start_q;   // High in the first cycle of a phase.
  logic                    rotating;  // High in PhaseLeft and PhaseRight.
  logic                    right;     // While rotating, high in PhaseRight.

  assign {rotating, right} = phase_q;

  // The array takes no commands, so they have the least length.
  lh_word_port #(.Word(Word), .CommandBytes(1), .Operation(Operation)) u_port (
    ${WORD_PORT_STREAMS},
    .job_operation_i,
    .active_o         (active),
    .more_o           (more),
    .receive_word_i   (receive_q),
    .receive_command_i(1'b0),
    .received_o       (received),
    .send_i           (send_q),
    .word_i           (matrix_q[Word-1:0]),
    .end_i            (end_q),
    .refuse_i         (refuse_q),
    .done_o           (done)
  );

  logic [Side-1:0]                finished, step_valid;
  logic [Side*Side-1:0]           cell_done;
  logic [lh_cordic::StepBits-1:0] steps[Side];

  for (genvar r = 0; r < Side; r++) begin : g_row
    for (genvar c = 0; c < Side; c++) begin : g_column
      // Where the entries of this cell's block [a b; c d] start.
      localparam int A = 2 * (Row * r + Word * c);
      localparam int B = A + Word;
      localparam int C = A + Row;
      localparam int D = C + Word;

      logic [4*Word-1:0] block;
      assign block = {matrix_q[A+:Word], matrix_q[B+:Word], matrix_q[C+:Word], matrix_q[D+:Word]};

      if (r == c) begin : g_diagonal
        ${name}_diagonal u_diagonal (
          .clk_i, .rst_i,
          .start_i     (start_q),
          .phase_i     (phase_q),
          .block_i     (block),
          .finished_o  (finished[r]),
          .step_valid_o(step_valid[r]),
          .step_o      (steps[r])
        );
      end

      ${name}_cell u_cell (
        .clk_i, .rst_i,
        .load_i      (start_q),
        .right_i     (right),
        .block_i     (block),
        .step_valid_i(rotating && (right ? step_valid[c] : step_valid[r])),
        .step_i      (right ? steps[c] : steps[r]),
        .done_o      (cell_done[Side*r+c]),
        .block_o     ({rotated[A+:Word], rotated[B+:Word], rotated[C+:Word], rotated[D+:Word]})
      );
    end
  end

  always_ff @(posedge clk_i) begin
    {receive_q, send_q, end_q, refuse_q, start_q} <= '0;
    if (job_ready_o) rounds_q <= job_precision_i;
    // The matrix is one shift register, for both Load and Send.
    if (done) begin
      matrix_q <= {received, matrix_q[Word*Entries-1:Word]};
      entry_q  <= entry_q == Count'(Entries - 1) ? '0 : entry_q + Count'(1);
    end

    case (state_q)
      Idle: {state_q, receive_q, entry_q, phase_q} <= {Load, 1'b1, Count'(0), lh_cordic::PhaseSum};
      Load: if (done) begin
        // A job with bytes beyond the matrix is refused.
        if (entry_q != Count'(Entries - 1)) receive_q <= 1'b1;
        else {state_q, refuse_q} <= {more ? Finished : Round, more};
      end
      Round: begin
        rounds_q <= rounds_q - Length'(1);
        if (rounds_q == '0) {state_q, send_q} <= {Send, 1'b1};
        else {state_q, start_q} <= {Start, 1'b1};
      end
      Start: state_q <= Work;
      Work: if (rotating ? &cell_done : &finished) begin
        if (rotating) matrix_q <= rotated;
        phase_q <= phase_q + 2'd1;
        if (phase_q == lh_cordic::PhaseRight) state_q <= Exchange;
        else {state_q, start_q} <= {Start, 1'b1};
      end
      Exchange: begin
        // Index 0 stays, and the others move round a ring: 1, 2, 4, ..., 5, 3, and back to 1.
        ${lines(exchanged, 8)}
        state_q <= Round;
      end
      Send: if (done) begin
        if (entry_q != Count'(Entries - 1)) send_q <= 1'b1;
        else {state_q, end_q} <= {Finished, 1'b1};
      end
      default: ;
    endcase

    if (rst_i || !active) begin
      state_q <= Idle;
      {receive_q, send_q, end_q, refuse_q, start_q} <= '0;
    end
  end`,
  );
}
