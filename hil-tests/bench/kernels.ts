import { Random } from '../../protocol/random.js';

export type IntegerOp = 'mul' | 'divrem' | 'isqrt' | 'modpow';
export type RealOp = 'fadd' | 'fsub' | 'fmul' | 'fdiv' | 'fsqrt' | 'fshift';

/** An operation, the name of its result, and the names of its operands. `fshift` takes a count. */
type RealStep = readonly [op: RealOp, target: string, a: string, b?: string | number];

/**
 * One calculation, written once for the device and for every peer. It leaves its inputs as they
 * were, so it can be repeated. A real's value is its integer times 2^-bits; the result is `z`.
 */
export type Kernel =
  | { readonly bits: number; readonly op: IntegerOp; readonly args: readonly bigint[] }
  | {
      readonly bits: number;
      readonly inputs: Readonly<Record<string, bigint>>;
      readonly steps: readonly RealStep[];
    };

const ORBIT_STEPS = 16;
const DOT_TERMS = 16;

const draw = (bits: number, name: string, length = bits): bigint =>
  new Random(`bench ${bits} ${name}`).integer(length) | 1n;

const times = (count: number, steps: (index: number) => RealStep[]): RealStep[] =>
  Array.from({ length: count }, (_, index) => steps(index)).flat();

const oneStep =
  (op: RealOp) =>
  (bits: number): Kernel =>
    op === 'fsqrt'
      ? { bits, inputs: { x: draw(bits, 'x') }, steps: [[op, 'z', 'x']] }
      : { bits, inputs: { x: draw(bits, 'x'), y: draw(bits, 'y') }, steps: [[op, 'z', 'x', 'y']] };

const power =
  (exponentOf: (bits: number) => bigint) =>
  (bits: number): Kernel => ({
    bits,
    op: 'modpow',
    args: [draw(bits, 'x', bits - 1), exponentOf(bits), draw(bits, 'y')],
  });

/** Gauss and Legendre's iteration, which doubles the digits each round. */
function pi(bits: number): Kernel {
  return {
    bits,
    inputs: { half: 1n << BigInt(bits - 1) },
    steps: [
      ['fshift', 'a', 'half', 1],
      ['fsqrt', 'b', 'half'],
      ['fshift', 't', 'half', -1],
      ...times(Math.ceil(Math.log2(bits / 8)), (round) => [
        ['fsub', 'u', 'a', 'b'],
        ['fmul', 'z', 'u', 'u'],
        ['fshift', 'u', 'z', round - 2],
        ['fsub', 't', 't', 'u'],
        ['fmul', 'z', 'a', 'b'],
        ['fadd', 'u', 'a', 'b'],
        ['fshift', 'a', 'u', -1],
        ['fsqrt', 'b', 'z'],
      ]),
      ['fmul', 'u', 'a', 'b'],
      ['fdiv', 'z', 'u', 't'],
    ],
  };
}

/** The orbit of a point near the origin, which never escapes. Its real part is `z`. */
function mandelbrot(bits: number): Kernel {
  return {
    bits,
    inputs: { re: draw(bits, 'x', bits - 3), im: draw(bits, 'y', bits - 3) },
    steps: [
      ['fshift', 'z', 're', 0],
      ['fshift', 'y', 'im', 0],
      ...times(ORBIT_STEPS, () => [
        ['fadd', 'u', 'z', 'y'],
        ['fsub', 'v', 'z', 'y'],
        ['fmul', 'w', 'u', 'v'],
        ['fmul', 'u', 'z', 'y'],
        ['fshift', 'v', 'u', 1],
        ['fadd', 'y', 'v', 'im'],
        ['fadd', 'z', 'w', 're'],
      ]),
    ],
  };
}

function dotProduct(bits: number): Kernel {
  const names = Array.from({ length: DOT_TERMS }, (_, term) => [`x${term}`, `y${term}`]).flat();
  return {
    bits,
    inputs: Object.fromEntries(names.map((name) => [name, draw(bits, name)])),
    steps: [
      ['fmul', 'z', 'x0', 'y0'],
      ...times(DOT_TERMS - 1, (index) => [
        ['fmul', 'u', `x${index + 1}`, `y${index + 1}`],
        ['fadd', 'z', 'z', 'u'],
      ]),
    ],
  };
}

/** The integer operations are n x n, 2n / n and the root of 2n bits. */
export const KERNELS = {
  mul: (bits) => ({ bits, op: 'mul', args: [draw(bits, 'x'), draw(bits, 'y')] }),
  divrem: (bits) => ({ bits, op: 'divrem', args: [draw(bits, 'x', 2 * bits), draw(bits, 'y')] }),
  isqrt: (bits) => ({ bits, op: 'isqrt', args: [draw(bits, 'x', 2 * bits)] }),
  fmul: oneStep('fmul'),
  fdiv: oneStep('fdiv'),
  fsqrt: oneStep('fsqrt'),
  modpow: power(() => 65_537n),
  'miller-rabin': power((bits) => draw(bits, 'y') >> 1n),
  pi,
  mandelbrot,
  'dot-product': dotProduct,
} satisfies Record<string, (bits: number) => Kernel>;
