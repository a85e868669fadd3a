import { generatedModule, lines, type RtlFile } from '../../../verilog.js';
import { inverseGainFactors, stepAngle } from './constants.js';
import type { CordicDesign } from './design.js';
import { stepTable } from './table.js';

export const ANGLE_UNIT_PORTS = `(
  input  logic             clk_i,
  input  logic             rst_i,
  // A vector to turn onto the x axis by at most a right angle; or, with by_angle_i, an angle on y_i.
  input  logic             load_i,
  input  logic             by_angle_i,
  input  logic [Word-1:0]  x_i,
  input  logic [Word-1:0]  y_i,
  // At least a cycle after load_i.
  input  logic             start_i,
  output logic             step_valid_o,
  output lh_cordic::step_t step_o,
  // atan(y / x), from the last step on.
  output logic [Word-1:0]  angle_o
);`;

/** The inverse gain is right to this many bits below a word's last. */
export const GAIN_GUARD_BITS = 3;

/** 1, 3, 7 and so on. Shifts of up to j in each step spend 2j^2 in all before a bit is lost. */
function normalisingShifts(width: number): number[] {
  const shifts = [1];
  for (let most = 1; 2 * most ** 2 < width;) shifts.unshift((most = 2 * most + 1));
  return shifts;
}

export function conventionalAngleUnit(design: CordicDesign): RtlFile[] {
  const { name, width, wordBits, iterations, guardBits, shiftBits } = design;
  const indices = Array.from({ length: iterations }, (_, index) => index);
  const factors = inverseGainFactors(indices, iterations + GAIN_GUARD_BITS);
  const table = stepTable(
    `${name}_table`,
    `${iterations} steps that turn, and ${factors.length} that take their gain away.`,
    {
      last: { bits: 1, meaning: 'The last step.' },
      scales: { bits: 1, meaning: 'It scales by 1 + 2^-shift, or by 1 - 2^-shift if it shrinks.' },
      shrinks: { bits: 1, meaning: 'See scales_o.' },
      shift: { bits: shiftBits, meaning: "The step's shift." },
      angle: { bits: iterations + guardBits, meaning: 'atan(2^-shift).' },
    },
    [
      ...indices.map((shift) => ({ shift, angle: stepAngle(shift, iterations + guardBits) })),
      ...factors.map(({ shift, negative }, index) => ({
        last: index === factors.length - 1,
        scales: true,
        shrinks: negative,
        shift,
      })),
    ],
  );

  const normalises = design.angles === 'normalising';
  const shifts = normalisingShifts(width);
  const lifted = `// Kota and Cavallaro's partial normalisation: a small vector moves up a little after each step.
  function automatic logic [Wide-1:0] lifted(input logic [Wide-1:0] value, input logic [Wide-1:0] sizes);
    ${lines(
      shifts.map(
        (shift, index) =>
          `${index > 0 ? 'else ' : ''}if (sizes >> (Wide - ${shift + 3}) == '0) lifted = value << ${shift};`,
      ),
      4,
    )}
    else lifted = value;
  endfunction

  logic [Wide-1:0] sizes;
  assign sizes = (x_q[Wide-1] ? ~x_q : x_q) | (y_q[Wide-1] ? ~y_q : y_q);

  `;
  const next = (sum: string): string => (normalises ? `lifted(${sum}, sizes)` : sum);

  const unit = generatedModule(
    `${name}_angles`,
    `Conventional CORDIC: each step's direction is the exact sign of what is left.`,
    `#(
  localparam int Word = ${wordBits}
) ${ANGLE_UNIT_PORTS}
  localparam int Guard = ${guardBits};
  localparam int Wide = Word + Guard + 1;

  ${table.instance('start_i')}

  logic signed [Wide-1:0] x_q, y_q, z_q;
  logic                   by_angle_q, mirrored_q, negative;

  function automatic logic [Wide-1:0] added(input logic [Wide-1:0] value, input logic [Wide-1:0] term,
                                            input logic subtracts);
    added = value + (term ^ {Wide{subtracts}}) + Wide'(subtracts);
  endfunction

  ${normalises ? lifted : ''}assign negative = by_angle_q ? z_q[Wide-1] : y_q[Wide-1] != mirrored_q;
  assign angle_o  = z_q[Guard+:Word];

  always_ff @(posedge clk_i) begin
    step_valid_o <= valid && !rst_i;
    if (valid) step_o <= {last, scales, 1'b0, scales ? shrinks : negative, 9'(shift)};

    if (load_i) begin
      by_angle_q <= by_angle_i;
      mirrored_q <= x_i[Word-1];
      x_q        <= Wide'($signed({x_i, Guard'(0)}));
      y_q        <= Wide'($signed({y_i, Guard'(0)}));
      // Half a unit, to round the angle by.
      z_q        <= by_angle_i ? Wide'($signed({y_i, Guard'(0)})) : Wide'(1) << (Guard - 1);
    end else if (valid && !scales) begin
      x_q <= ${next('added(x_q, y_q >>> shift, negative)')};
      y_q <= ${next('added(y_q, x_q >>> shift, !negative)')};
      z_q <= added(z_q, Wide'(angle), negative != by_angle_q);
    end
  end`,
  );
  return [unit, table.file];
}
