import { generatedModule, lines } from '../../../verilog.js';
import { angleUnitPorts, type AngleUnit } from '../../lib/cordic/angle-unit.js';
import { GAIN_GUARD_BITS, inverseGainFactors, stepAngle } from '../../lib/cordic/constants.js';
import type { CordicDesign } from '../../lib/cordic/design.js';
import { flag, stepTable } from '../../lib/cordic/table.js';

/** 1, 3, 7 and so on, largest first. Shifts of up to j a step can total 2j^2 before a bit is lost. */
function normalisingShifts(width: number): number[] {
  const shifts = [1];
  for (let max = 1; 2 * max ** 2 < width;) shifts.unshift((max = 2 * max + 1));
  return shifts;
}

function partialNormalisation(width: number): string {
  const choices = normalisingShifts(width).map(
    (shift, index) =>
      `${index > 0 ? 'else ' : ''}if (bound >> (Fraction - ${shift}) == '0) normalised = value << ${shift};`,
  );
  return `// Partial normalisation, after Kota and Cavallaro, "Numerical Accuracy and Hardware Tradeoffs for
  // CORDIC Arithmetic for Special-Purpose Processors". If |x| and |y| are below 2^-s before an
  // iteration, both are shifted left by s after it, so that a short vector keeps its precision.
  // Shifts of up to j can total 2 * j^2 before a bit is lost, which sets the largest s.
  function automatic logic [Wide-1:0] normalised(input logic [Wide-1:0] value, bound);
    ${lines(choices, 4)}
    else normalised = value;
  endfunction

  // The leading one of this is that of max(|x|, |y|), in ones' complement.
  logic [Wide-1:0] magnitudes;
  assign magnitudes = (x_q[Wide-1] ? ~x_q : x_q) | (y_q[Wide-1] ? ~y_q : y_q);

  `;
}

export function conventionalAngleUnit(design: CordicDesign): AngleUnit {
  const { name, width, iterations, guardBits, shiftBits } = design;
  const fractionBits = iterations + guardBits;
  const indices = Array.from({ length: iterations }, (_, index) => index);
  const factors = inverseGainFactors(indices, iterations + GAIN_GUARD_BITS);
  const table = stepTable(
    `${name}_table`,
    `The steps of conventional CORDIC: ${iterations} microrotations, and then ${factors.length} scalings whose product is
     1 / K, where K is the scale factor of the microrotations.`,
    {
      last: flag('High in the last row.'),
      scales: flag('High for a scaling, and low for a microrotation.'),
      scales_down: flag('High if the scaling is by 1 - 2^-shift, and low if by 1 + 2^-shift.'),
      shift: { bits: shiftBits, meaning: "The step's shift." },
      angle: { bits: fractionBits, meaning: 'atan(2^-shift) in radians, with no integer bit.' },
    },
    [
      ...indices.map((shift) => ({ shift, angle: stepAngle(shift, fractionBits) })),
      ...factors.map(({ shift, negative }, index) => ({
        last: index === factors.length - 1,
        scales: true,
        scales_down: negative,
        shift,
      })),
    ],
  );

  const normalises = design.angles === 'normalising';
  const next = (sum: string): string => (normalises ? `normalised(${sum}, magnitudes)` : sum);

  const unit = generatedModule(
    `${name}_angles`,
    `The angle unit of conventional radix-2 CORDIC, as in Cavallaro and Luk, "CORDIC Arithmetic for an
     SVD Processor". It selects sigma in {-1, 1} for i = 0 to ${iterations - 1}, one a cycle, and sends each to the
     rotators. Sigma = 1 rotates clockwise. All numbers are in two's complement.

     Vectoring mode, from z = 0. Sigma is 1 if y has the sign that x had at the start, or else -1:
     x <- x + sigma * 2^-i * y    y <- y - sigma * 2^-i * x    z <- z + sigma * atan(2^-i)

     Rotation mode, from z = the angle. Sigma is 1 if z >= 0, or else -1:
     z <- z - sigma * atan(2^-i)

     Scalings follow, which cancel the constant scale factor K = 1.647.`,
    `${angleUnitPorts(design)}
  // K takes a length below 2 to one below 4, which needs two integer bits and a sign.
  localparam int Wide = Fraction + 3;
  // Half a unit in a word's last place. The angle starts from it, so that truncation rounds.
  localparam logic [Wide-1:0] HalfUlp = Wide'(1) << (Guard - 1);

  ${table.instance('start_i')}

  logic signed [Wide-1:0] x_q, y_q, z_q;
  logic                   rotation_mode_q;
  logic                   x_negative_q;  // High if the vector goes to the negative x axis.
  logic                   negative;      // High if sigma = -1.

  function automatic logic [Wide-1:0] added(input logic [Wide-1:0] value, term,
                                            input logic subtracts);
    added = value + (term ^ {Wide{subtracts}}) + Wide'(subtracts);
  endfunction

  ${normalises ? partialNormalisation(width) : ''}// The selection function.
  assign negative = rotation_mode_q ? z_q[Wide-1] : y_q[Wide-1] != x_negative_q;
  assign angle_o  = z_q[Guard+:Word];

  always_ff @(posedge clk_i) begin
    step_valid_o <= valid && !rst_i;
    if (valid) begin
      step_o <= {last, scales, /*zero*/ 1'b0, scales ? scales_down : negative, StepShift'(shift)};
    end

    if (load_i) begin
      rotation_mode_q <= rotation_mode_i;
      x_negative_q    <= x_i[Word-1];
      x_q             <= Wide'($signed({x_i, Guard'(0)}));
      y_q             <= Wide'($signed({y_i, Guard'(0)}));
      z_q             <= rotation_mode_i ? Wide'($signed({y_i, Guard'(0)})) : HalfUlp;
    end else if (valid && !scales) begin
      x_q <= ${next('added(x_q, y_q >>> shift, negative)')};
      y_q <= ${next('added(y_q, x_q >>> shift, !negative)')};
      z_q <= added(z_q, Wide'(angle), negative != rotation_mode_q);
    end
  end`,
  );
  return { files: [unit, table.file], steps: iterations + factors.length };
}
