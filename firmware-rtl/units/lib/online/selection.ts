// The selection functions of division and square root. Each returns its lines of the core's header.
import { lines, port } from '../../../verilog.js';
import type { CoreText } from './core.js';
import type { Register } from './sums.js';

/** Fraction bits of the residual and the divisor that selection sees in radix 2j. */
const ESTIMATE_BITS = 8;
const SEED_FRACTION_BITS = 5;
/** Each part of the seed has a sign, an integer bit and the fraction. */
export const SEED_BITS = SEED_FRACTION_BITS + 2;
const SEED_DIGITS = 6;
const CELL_FRACTION_BITS = 3;

const estimateBits = (text: CoreText): string =>
  text.constant('EstimateBits', ESTIMATE_BITS, 'The fraction bits that selection sees.');

export function realSelection(text: CoreText, divisorSign?: string): string[] {
  text.constant(
    'EstimateBits',
    3,
    'Selection sees W in eighths. Unread digits add less than 1/8, and z = 0 is safe up to 1/4.',
  );
  text.declare('floor(8 W[j]).', 'logic [Wide-FractionBits+EstimateBits-1:0] w_estimate;');
  const sign = `w_q[Wide-1]${divisorSign ? ` ^ ${divisorSign}` : ''}`;
  text.wires.push(
    'assign w_estimate = w_q[Wide-1:FractionBits-EstimateBits];',
    `assign digit_o = {${sign}, selecting && w_estimate != '0 && w_estimate != '1};`,
  );
  const quotient = divisorSign ? 'W[j] / Y[j]' : 'W[j]';
  return [
    `\tz_j  = 0 if -1/8 <= W[j] < 1/8, else the sign of ${quotient} (the selection function)`,
  ];
}

/** Two stages that round Re(W / D). `divisor` holds D, and `formula` says what that is. */
export function complexSelection(
  text: CoreText,
  divisor: Register,
  fractionBits: string,
  formula: string,
): string[] {
  estimateBits(text);
  const estimate = (name: 'W' | 'D', register: string, bits: string, fraction: string): void => {
    const kept = fraction === 'EstimateBits' ? bits : `${bits} - ${fraction} + EstimateBits`;
    const width = text.constant(
      `${name}EstimateBits`,
      kept,
      `The width of the estimate of ${name}.`,
    );
    const [re, im] = ['re', 'im'].map((part) => `${name.toLowerCase()}_${part}`);
    text.declare(`The estimate of ${name}.`, `logic signed [${width}-1:0] ${re}, ${im};`);
    text.wires.push(
      `assign ${re} = ${register}_re_q[${bits}-1-:${width}];`,
      `assign ${im} = ${register}_im_q[${bits}-1-:${width}];`,
    );
  };
  estimate('W', 'w', 'Wide', 'FractionBits');
  estimate('D', divisor.name, divisor.bits, fractionBits);
  text.constant('DotBits', 'WEstimateBits + DEstimateBits + 1', 'A sum of two products.');
  text.declare('Re(W conj(D)) and |D|^2.', 'logic signed [DotBits-1:0] dot_q, norm_q;');
  text.functions
    .push(`// The selection function: rounds dot / norm, by comparing 2 |dot| with 5, 3 and 1 times norm.
  function automatic logic [DigitBits-1:0] select_quotient(
    input logic [DotBits-1:0] dot, input logic [DotBits-1:0] norm
  );
    logic [DotBits-1:0]   twice;
    logic [DigitBits-2:0] magnitude;
    twice     = (dot ^ {DotBits{dot[DotBits-1]}}) << 1;
    magnitude = twice >= norm + (norm << 2) ? 2'd3
              : twice >= norm + (norm << 1) ? 2'd2 : 2'(twice >= norm);
    select_quotient = {dot[DotBits-1], magnitude};
  endfunction`);
  const product = (a: string, b: string): string =>
    ['re', 'im'].map((part) => `DotBits'(${a}_${part}) * DotBits'(${b}_${part})`).join(' + ');
  text.stage(2, `dot_q <= ${product('w', 'd')};`, `norm_q <= ${product('d', 'd')};`);
  text.stage(3, "digit_o <= selecting ? select_quotient(dot_q, norm_q) : '0;");
  text.clears.push("digit_o <= '0;");
  return [
    `\tz_j  = Re(W[j] / ${formula}), rounded into the digit set (the selection function)`,
    '',
    "That divisor is D below. Selection's two stages are inside the residual's loop, which sets the initiation interval.",
  ];
}

/** The principal root of the middle of each cell, by the cell's real and then imaginary part. */
function seedTable(): string[] {
  const [reBits, imBits] = [CELL_FRACTION_BITS + 1, CELL_FRACTION_BITS + 2];
  const signed = (index: number, bits: number): number => (index << (32 - bits)) >> (32 - bits);
  const literal = (value: number, bits: number): string =>
    `${value < 0 ? '-' : ''}${bits}'d${Math.abs(value)}`;
  return Array.from({ length: 2 ** (reBits + imBits) }, (_, index) => {
    const cell = [signed(index >> imBits, reBits), signed(index, imBits)] as const;
    const [re = 0, im = 0] = cell.map((part) => (part + 0.5) / 2 ** CELL_FRACTION_BITS);
    const modulus = Math.sqrt(re * re + im * im);
    const root = [Math.sqrt((modulus + re) / 2), Math.sign(im) * Math.sqrt((modulus - re) / 2)];
    const seed = root.map((part) => literal(Math.round(part * 2 ** SEED_FRACTION_BITS), SEED_BITS));
    return `{${literal(cell[0], reBits)}, ${literal(cell[1], imBits)}}: seed_of = {${seed.join(', ')}};`;
  });
}

/** A register that starts as a root of the operand's first digits, when selection begins. */
export function rootSeed(text: CoreText, stage: number): Register {
  text.constant('SeedDigits', SEED_DIGITS, 'The digits of X[0], which choose the seed.');
  text.constant('CellBits', CELL_FRACTION_BITS, "The fraction bits of X[0] in the table's index.");
  text.constant('SeedFractionBits', SEED_FRACTION_BITS, 'The fraction bits of the seed.');
  text.constant('SeedBits', 'SeedFractionBits + 2', 'Each part of the seed is between -2 and 2.');
  text.constant(
    'SlopeBits',
    `${estimateBits(text)} + 4`,
    'Each part of S + Z is between -8 and 8.',
  );
  text.prefix('x', 'SeedDigits');
  text.stage(0, ...text.position('operand', 1, 'SeedDigits'));
  text.functions
    .push(`// The principal root of the middle of a square cell of the plane. A fraction's real part is
  // below 1 and its imaginary part below 2, so cell_im has one bit more.
  function automatic logic [2*SeedBits-1:0] seed_of(
    input logic [CellBits:0] cell_re, input logic [CellBits+1:0] cell_im
  );
    (* rom_style = "logic" *) case ({cell_re, cell_im})
      // {cell_re, cell_im}, in units of 1/${2 ** CELL_FRACTION_BITS}: {seed_re, seed_im}, in units of 1/${2 ** SEED_FRACTION_BITS}.
      ${lines(seedTable(), 6)}
    endcase
  endfunction`);
  text.declare('The seed S.', 'logic signed [SeedBits-1:0] seed_re, seed_im;');
  text.wires.push(`assign {seed_re, seed_im} = seed_of(
    x_prefix_re_q[SeedDigits-:CellBits+1], x_prefix_im_q[SeedDigits+1-:CellBits+2]
  );`);

  const slope = text.register('slope', 'SlopeBits', 'S + Z, to EstimateBits fraction bits.', false);
  const loads = ['re', 'im'].map(
    (part) => `slope_${part}_q <= SlopeBits'(seed_${part}) << (EstimateBits - SeedFractionBits);`,
  );
  if (text.config.showsSeed) {
    const comment = 'The seed, {re, im}. It holds still from the first result digit on.';
    text.ports.push(port('seed_o', comment, 2 * SEED_BITS));
    loads.push('seed_o <= {seed_re, seed_im};');
  }
  text.stage(stage, 'if (!selecting) begin', ...loads.map((line) => `  ${line}`), 'end');
  return slope;
}
