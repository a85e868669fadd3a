import { generatedModule, lines, range, type RtlFile } from '../../../../verilog.js';
import type { Limb, VlpDesign } from './design.js';

/** Three terms are one level of full adders and one carry chain: all that fits in a cycle. */
const TERMS_PER_SUM = 3;

export function selectorModule(design: VlpDesign): RtlFile {
  const { name, digitBits, selection } = design;
  const { guardBits, estimateBits, scaleBits, sumFractionBits, partials } = selection;
  const sumBits = digitBits + 1 + sumFractionBits;
  const droppedBits = digitBits + 2 * guardBits - sumFractionBits;

  const products = partials.map(({ estimate, scale }, index) => {
    const bits = estimate.bits + scale.bits + 1;
    const register = `partial${index}_q`;
    const shift = estimate.low + scale.low - droppedBits;
    const wide = Math.max(bits, sumBits);
    return {
      declaration: `logic signed ${range(bits)} ${register};`,
      assignment: `${register} <= ${bits}'(${slice('estimate_i', estimate)}) * ${bits}'(${slice('scale_i', scale)});`,
      term: `Sum'(${wide}'(${register}) ${shift < 0 ? `>>> ${-shift}` : `<<< ${shift}`})`,
    };
  });
  const groups = Array.from({ length: Math.ceil(products.length / TERMS_PER_SUM) }, (_, index) => ({
    register: `group${index}_q`,
    terms: products.slice(index * TERMS_PER_SUM, (index + 1) * TERMS_PER_SUM).map((p) => p.term),
  }));

  return generatedModule(
    `${name}_selector`,
    `Chooses the next quotient or root digit, round(estimate * scale), in three cycles.
     The choice is within ${selection.errorBound.toFixed(3)} of the ideal digit. Partial products too small to matter
     are left out.`,
    `#(
  localparam int Digit = ${digitBits},
  localparam int Fraction = ${sumFractionBits},
  localparam int Sum = Digit + 1 + Fraction
) (
  input  logic clk_i,
  input  logic enable_i,
  // digit_o is zero after a clear, and changes only on select_i.
  input  logic clear_i,
  input  logic select_i,
  // Signed, with ${guardBits} fraction bits.
  input  logic ${range(estimateBits)} estimate_i,
  // In [1, 2), with ${scaleBits - 1} fraction bits.
  input  logic ${range(scaleBits)} scale_i,
  output logic signed [Digit:0] digit_o
);
  localparam logic [Sum-1:0] OneHalf = Sum'(1) << (Fraction - 1);

  ${lines(products.map((product) => product.declaration))}
  logic [Sum-1:0] ${groups.map((group) => group.register).join(', ')};

  always_ff @(posedge clk_i) begin
    if (enable_i) begin
      ${lines(
        products.map((product) => product.assignment),
        6,
      )}
      ${lines(
        groups.map((group) => `${group.register} <= ${group.terms.join('\n                + ')};`),
        6,
      )}
    end
    if (clear_i) digit_o <= '0;
    else if (select_i) digit_o <= (Digit + 1)'((${groups.map((group) => group.register).join(' + ')} + OneHalf) >> Fraction);
  end`,
  );
}

function slice(signal: string, { low, bits, signed }: Limb): string {
  const part = `${signal}[${low + bits - 1}:${low}]`;
  return signed ? `$signed(${part})` : `$signed({1'b0, ${part}})`;
}
