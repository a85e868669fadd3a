import { CordicOperation, LENGTH_BITS } from '../../../../protocol/messages.js';
import { checkConfig, checkInteger, checkKnownKeys } from '../../../config-rules.js';
import { generatedModule, lines, type RtlFile } from '../../../verilog.js';
import { designCordic, type CordicDesign } from '../../lib/cordic/design.js';
import { commonFiles, NO_Y, WORD_PORT_STREAMS } from '../../lib/cordic/parts.js';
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
      ...commonFiles(design),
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

function diagonalModule({ name, wordBits }: CordicDesign): RtlFile {
  return generatedModule(
    `${name}_diagonal`,
    `Finds the two angles that make a block [a b; c d] diagonal, and sends the steps of each.
     Phases 0 and 1 measure their sum and their difference; 2 turns by the left one, 3 by the right.`,
    `#(
  localparam int Word = ${wordBits}
) (
  input  logic              clk_i,
  input  logic              rst_i,
  input  logic              begin_i,
  input  logic [1:0]        phase_i,
  input  logic [4*Word-1:0] block_i,
  // From the phase's last step until the next begins.
  output logic              finished_o,
  output logic              step_valid_o,
  output lh_cordic::step_t  step_o
);
  logic signed [Word-1:0] a, b, c, d, angle, sum_q, difference_q, x_q, y_q;
  logic [2:0]             begun_q;

  assign {a, b, c, d} = block_i;

  always_ff @(posedge clk_i) begin
    begun_q    <= rst_i ? '0 : {begun_q[1:0], begin_i};
    finished_o <= !begin_i && (finished_o || (step_valid_o && step_o.last));
    if (begin_i && phase_i == 2'd1) sum_q <= angle;
    if (begin_i && phase_i == 2'd2) difference_q <= angle;
    // The block must turn anticlockwise, and steps turn clockwise.
    if (begun_q[0]) begin
      case (phase_i)
        2'd0:    {x_q, y_q} <= {d - a, c + b};
        2'd1:    {x_q, y_q} <= {d + a, c - b};
        2'd2:    y_q <= Word'(((Word + 1)'(difference_q) - (Word + 1)'(sum_q)) >> 1);
        default: y_q <= Word'((~((Word + 1)'(difference_q) + (Word + 1)'(sum_q))) >> 1);
      endcase
    end
  end

  ${name}_angles u_angles (
    .clk_i, .rst_i, .step_valid_o, .step_o,
    .load_i    (begun_q[1]),
    .by_angle_i(phase_i[1]),
    .x_i       (x_q),
    .y_i       (y_q),
    .start_i   (begun_q[2]),
    .angle_o   (angle)
  );`,
  );
}

function cellModule({ name, wordBits }: CordicDesign): RtlFile {
  const rotator = (instance: string, done: number, pair: readonly string[]): string =>
    `${name}_rotator u_${instance} (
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
    `${name}_cell`,
    `Turns the columns of a block [a b; c d] by the steps from the diagonal processor of its row, or
     its rows by those from the diagonal processor of its column.`,
    `#(
  localparam int Word = ${wordBits}
) (
  input  logic              clk_i,
  input  logic              rst_i,
  input  logic              load_i,
  input  logic              turns_rows_i,
  input  logic [4*Word-1:0] block_i,
  input  logic              step_valid_i,
  input  lh_cordic::step_t  step_i,
  output logic              done_o,
  output logic [4*Word-1:0] block_o
);
  logic [Word-1:0]  a, b, c, d, first_x, first_y, second_x, second_y;
  logic [1:0]       done;
  logic             step_valid_q;
  lh_cordic::step_t step_q;

  assign {a, b, c, d} = block_i;
  assign done_o       = &done;
  assign block_o      = turns_rows_i ? {first_x, first_y, second_x, second_y} : {first_x, second_x, first_y, second_y};

  always_ff @(posedge clk_i) {step_valid_q, step_q} <= {step_valid_i && !rst_i, step_i};

  ${rotator('first', 0, ['a', 'turns_rows_i ? b : c'])}

  ${rotator('second', 1, ['turns_rows_i ? c : b', 'd'])}`,
  );
}

function arrayModule({ name, width, wordBits }: CordicDesign, size: number): RtlFile {
  const sources = exchangeSources(size);
  const exchanged = sources.flatMap((row, toRow) =>
    sources.map(
      (column, toColumn) =>
        `matrix_q[Word*${size * toRow + toColumn}+:Word] <= matrix_q[Word*${size * row + column}+:Word];`,
    ),
  );
  return generatedModule(
    `${name}_array`,
    `${(size / 2) ** 2} processor${size > 2 ? 's' : ''} that drive a ${size}x${size} matrix of ${width}-bit entries to its singular values. The job's
     precision is the number of rounds. Each makes the diagonal blocks diagonal, and then exchanges rows and columns.`,
    `${unitPortList(8, 8)}
  localparam int Word = ${wordBits};
  localparam int Size = ${size};
  localparam int Side = Size / 2;
  localparam int Entries = Size * Size;
  localparam int Count = $clog2(Entries);

  ${NO_Y}

  typedef enum logic [2:0] {Open, Load, Round, Begin, Work, Exchange, Give, Over} state_e;

  state_e                  state_q;
  logic                    open, more, take_q, give_q, end_q, refuse_q, done, begin_q;
  logic [Word-1:0]         taken;
  logic [Word*Entries-1:0] matrix_q, turned;
  logic [Count-1:0]        entry_q;
  logic [${LENGTH_BITS - 1}:0]             rounds_q;
  logic [1:0]              phase_q;

  lh_word_port #(.Word(Word), .CommandBytes(1), .Operation(8'd${CordicOperation.CORDIC_SVD})) u_port (
    ${WORD_PORT_STREAMS},
    .job_operation_i,
    .open_o        (open),
    .more_o        (more),
    .take_word_i   (take_q),
    .take_command_i(1'b0),
    .taken_o       (taken),
    .give_i        (give_q),
    .word_i        (matrix_q[Word-1:0]),
    .end_i         (end_q),
    .refuse_i      (refuse_q),
    .done_o        (done)
  );

  logic [Side-1:0]               finished, step_valid;
  logic [Side*Side-1:0]          cell_done;
  logic [lh_cordic::StepBits-1:0] steps[Side];

  for (genvar r = 0; r < Side; r++) begin : g_row
    for (genvar c = 0; c < Side; c++) begin : g_column
      localparam int A = Word * 2 * (Size * r + c);
      localparam int C = A + Word * Size;

      logic [4*Word-1:0] block;
      assign block = {matrix_q[A+:Word], matrix_q[A+Word+:Word], matrix_q[C+:Word], matrix_q[C+Word+:Word]};

      if (r == c) begin : g_diagonal
        ${name}_diagonal u_diagonal (
          .clk_i, .rst_i,
          .begin_i     (begin_q),
          .phase_i     (phase_q),
          .block_i     (block),
          .finished_o  (finished[r]),
          .step_valid_o(step_valid[r]),
          .step_o      (steps[r])
        );
      end

      ${name}_cell u_cell (
        .clk_i, .rst_i,
        .load_i      (begin_q),
        .turns_rows_i(phase_q[0]),
        .block_i     (block),
        .step_valid_i(phase_q[1] && (phase_q[0] ? step_valid[c] : step_valid[r])),
        .step_i      (phase_q[0] ? steps[c] : steps[r]),
        .done_o      (cell_done[Side*r+c]),
        .block_o     ({turned[A+:Word], turned[A+Word+:Word], turned[C+:Word], turned[C+Word+:Word]})
      );
    end
  end

  always_ff @(posedge clk_i) begin
    {take_q, give_q, end_q, refuse_q, begin_q} <= '0;
    if (job_ready_o) rounds_q <= job_precision_i;
    if (done) begin
      matrix_q <= {taken, matrix_q[Word*Entries-1:Word]};
      entry_q  <= entry_q == Count'(Entries - 1) ? '0 : entry_q + Count'(1);
    end

    case (state_q)
      Open: {state_q, take_q, entry_q, phase_q} <= {Load, 1'b1, Count'(0), 2'd0};
      Load: if (done) begin
        if (entry_q != Count'(Entries - 1)) take_q <= 1'b1;
        else {state_q, refuse_q} <= {more ? Over : Round, more};
      end
      Round: begin
        rounds_q <= rounds_q - ${LENGTH_BITS}'d1;
        if (rounds_q == '0) {state_q, give_q} <= {Give, 1'b1};
        else {state_q, begin_q} <= {Begin, 1'b1};
      end
      Begin: state_q <= Work;
      Work: if (phase_q[1] ? &cell_done : &finished) begin
        if (phase_q[1]) matrix_q <= turned;
        phase_q <= phase_q + 2'd1;
        if (phase_q == 2'd3) state_q <= Exchange;
        else {state_q, begin_q} <= {Begin, 1'b1};
      end
      Exchange: begin
        ${lines(exchanged, 8)}
        state_q <= Round;
      end
      Give: if (done) begin
        if (entry_q != Count'(Entries - 1)) give_q <= 1'b1;
        else {state_q, end_q} <= {Over, 1'b1};
      end
      default: ;
    endcase

    if (rst_i || !open) begin
      state_q <= Open;
      {take_q, give_q, end_q, refuse_q, begin_q} <= '0;
    end
  end`,
  );
}
