import { lines, range } from '../../../verilog.js';
import type { CoreText } from './core.js';
import type { Register } from './sums.js';

/** Fraction bits of the residual and the divisor that digit selection sees. */
export const ESTIMATE_BITS = 8;
export const SEED_BITS = 7;
const SEED_FRACTION_BITS = 5;
const SEED_DIGITS = 6;
const CELL_FRACTION_BITS = 3;

interface Scaled {
  readonly register: Register;
  readonly fractionBits: number;
}

/** Two stages that round Re(W / D), by comparing Re(W conj D) with odd halves of |D|^2. */
export function complexSelection(text: CoreText, residual: Scaled, divisor: Scaled): void {
  const cut = (name: string, { register, fractionBits }: Scaled): number => {
    const low = fractionBits - ESTIMATE_BITS;
    text.declarations.push(`logic signed ${range(register.bits - low)} ${name}_re, ${name}_im;`);
    const tops = register.names.map((part) => `${part}[${register.bits - 1}:${low}]`);
    text.wires.push(`assign {${name}_re, ${name}_im} = {${tops.join(', ')}};`);
    return register.bits - low;
  };
  const bits = cut('w', residual) + cut('d', divisor) + 1;
  text.declarations.push(`logic signed ${range(bits)} dot_q, norm_q;`);
  text.functions
    .push(`function automatic logic [2:0] rounded(input logic ${range(bits)} dot, input logic ${range(bits)} norm);
    logic ${range(bits)} twice;
    twice   = (dot ^ {${bits}{dot[${bits - 1}]}}) << 1;
    rounded = {dot[${bits - 1}], twice >= norm + (norm << 2) ? 2'd3 : twice >= norm + (norm << 1) ? 2'd2 : 2'(twice >= norm)};
  endfunction`);
  const product = (a: string, b: string): string =>
    ['re', 'im'].map((part) => `${bits}'(${a}_${part}) * ${bits}'(${b}_${part})`).join(' + ');
  text.stage(2, `dot_q <= ${product('w', 'd')};`, `norm_q <= ${product('d', 'd')};`);
  text.stage(3, `digit_o <= ${text.selecting} ? rounded(dot_q, norm_q) : '0;`);
  text.clears.push("digit_o <= '0;");
}

/** The principal root of the middle of each cell, by the cell's real and then imaginary part. */
function seedTable(): string[] {
  const signed = (index: number, bits: number): number => (index << (32 - bits)) >> (32 - bits);
  const literal = (value: number): string => {
    const scaled = Math.round(value * 2 ** SEED_FRACTION_BITS);
    return `${scaled < 0 ? '-' : ''}${SEED_BITS}'d${Math.abs(scaled)}`;
  };
  return Array.from({ length: 512 }, (_, index) => {
    const [re, im] = [signed(index >> 5, 4), signed(index, 5)].map(
      (cell) => (cell + 0.5) / 2 ** CELL_FRACTION_BITS,
    ) as [number, number];
    const modulus = Math.sqrt(re * re + im * im);
    const root = [Math.sqrt((modulus + re) / 2), Math.sign(im) * Math.sqrt((modulus - re) / 2)];
    return `9'd${index}: seed_of = {${root.map(literal).join(', ')}};`;
  });
}

/** A register that starts as a root of the operand's first digits, when selection begins. */
export function rootSeed(text: CoreText, stage: number): Register {
  const start = text.register('x_so_far', SEED_DIGITS + 2);
  text.stage(
    0,
    ...text.append(start, 'x', 'place'),
    ...text.place('place', 1, SEED_DIGITS).advance,
  );
  text.functions.push(`// The principal root of the middle of a cell an eighth wide, in 32nds.
  function automatic logic ${range(2 * SEED_BITS)} seed_of(input logic [8:0] cell_index);
    (* rom_style = "logic" *) case (cell_index)
      ${lines(seedTable(), 6)}
    endcase
  endfunction`);
  text.declarations.push(`logic signed ${range(SEED_BITS)} seed_re, seed_im;`);
  text.wires.push('assign {seed_re, seed_im} = seed_of({x_so_far_re_q[6:3], x_so_far_im_q[7:3]});');

  const slope = text.register('slope', ESTIMATE_BITS + 4, false);
  const loads = ['re', 'im'].map(
    (part) =>
      `slope_${part}_q <= ${slope.bits}'(seed_${part}) << ${ESTIMATE_BITS - SEED_FRACTION_BITS};`,
  );
  if (text.config.showsSeed) {
    text.ports.push(`output logic ${range(2 * SEED_BITS)} seed_o`);
    loads.push('seed_o <= {seed_re, seed_im};');
  }
  text.stage(stage, `if (!${text.selecting}) begin`, ...loads.map((line) => `  ${line}`), 'end');
  return slope;
}
