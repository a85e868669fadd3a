import { COMPLEX_REFERENCES } from '../../../firmware-rtl/reference/complex-functions.js';
import { negated } from '../../../firmware-rtl/reference/complex.js';
import {
  complexOperand,
  complexExponentOf,
  mapParts,
  withSign,
  type Complex,
  type ComplexLike,
} from '../../numbers/complex.js';
import { Float } from '../../numbers/float.js';
import { checkRounding } from '../../numbers/rounding.js';
import { checkOptions } from '../../options.js';
import { REFERENCE_GUARD_BITS, type Op } from '../op.js';
import { ComplexUnit } from './complex-unit.js';
import {
  productProgram,
  productSumProgram,
  quotientProgram,
  rootProgram,
  sumProgram,
  type Operands,
} from './programs.js';
import { allNumbers, specialProduct, specialQuotient, specialRoot } from './special.js';

interface ComplexFunction {
  readonly arity: number;
  readonly special?: (args: Operands) => Complex | undefined;
  /** The result from the RCNS unit, or nothing if cancellation has left too few of its digits. */
  readonly onUnit: (
    unit: ComplexUnit,
    args: Operands,
    precision: number,
  ) => Promise<Complex | undefined>;
  readonly program: (args: Operands, precision: number) => Op<Complex>;
}

/** The unit's guard digits allow a sum to be this many bits below its addend. */
const MAX_CANCELLED_BITS = 4;

const scaleOf = (exponent: number): number => (exponent === -Infinity ? 0 : exponent);
const minus = (value: Complex): Complex => mapParts(negated(value), (part) => new Float(part));

const unlessCancelled = (sum: Complex, addend: Complex): Complex | undefined =>
  complexExponentOf(sum) + MAX_CANCELLED_BITS >= complexExponentOf(addend) ? sum : undefined;

function scaling(op: 'multiply' | 'divide'): ComplexFunction['onUnit'] {
  return async (unit, [x, y], precision) => {
    const [xScale, yScale] = [scaleOf(complexExponentOf(x)), scaleOf(complexExponentOf(y))];
    const result = await unit.run(op, unit.digitsOf(x, xScale), unit.digitsOf(y, yScale));
    return unit.valueOf(result, precision, op === 'divide' ? xScale - yScale : xScale + yScale);
  };
}

function adding(second: (y: Complex) => Complex): ComplexFunction {
  return {
    arity: 2,
    onUnit: async (unit, [x, y], precision) => {
      const scale = scaleOf(Math.max(complexExponentOf(x), complexExponentOf(y)));
      const sum = await unit.run('add', unit.digitsOf(x, scale), unit.digitsOf(second(y), scale));
      return unlessCancelled(unit.valueOf(sum, precision, scale), y);
    },
    program: ([x, y], precision) => sumProgram(x, second(y), precision),
  };
}

export const COMPLEX_FUNCTIONS = {
  cadd: adding((y) => y),
  csub: adding(minus),
  cmul: {
    arity: 2,
    special: ([x, y]) => specialProduct(x, y),
    onUnit: scaling('multiply'),
    program: productProgram,
  },
  cfma: {
    arity: 3,
    special: ([x, y, w]) => specialProduct(x, y, w),
    onUnit: async (unit, [x, y, w], precision) => {
      const scale = scaleOf(
        Math.max(complexExponentOf(x) + complexExponentOf(y), complexExponentOf(w)),
      );
      const yScale = scaleOf(complexExponentOf(y));
      const factors = [unit.digitsOf(x, scale - yScale), unit.digitsOf(y, yScale)] as const;
      const sum = await unit.run('multiply_add', ...factors, unit.digitsOf(w, scale));
      return unlessCancelled(unit.valueOf(sum, precision, scale), w);
    },
    program: productSumProgram,
  },
  cdiv: {
    arity: 2,
    special: ([x, y]) => specialQuotient(x, y),
    onUnit: scaling('divide'),
    program: quotientProgram,
  },
  csqrt: {
    arity: 1,
    special: ([x]) => specialRoot(x),
    // The unit sees no sign in a zero, or in a part too small for its digits, so it is kept above the cut.
    onUnit: async (unit, [x], precision) => {
      const half = Math.ceil(complexExponentOf(x) / 2);
      const root = await unit.run(
        'root',
        unit.digitsOf({ re: x.re, im: withSign(x.im, false) }, 2 * half),
      );
      const { re, im } = unit.valueOf(root, precision, half);
      return { re: withSign(re, false), im: withSign(im, x.im.negative) };
    },
    program: rootProgram,
  },
} satisfies Record<string, ComplexFunction>;

export type ComplexOpName = keyof typeof COMPLEX_FUNCTIONS;

/** A complex function: on the RCNS unit where that is accurate enough, and else as a program. */
export function complexOp(
  op: ComplexOpName,
  operands: readonly ComplexLike[],
  options: { readonly precision?: number } = {},
): Op<Complex> {
  checkOptions(options);
  const { precision } = checkRounding({ precision: options.precision });
  const { special, onUnit, program }: ComplexFunction = COMPLEX_FUNCTIONS[op];
  const args = operands.map((operand) => complexOperand(operand, precision)) as unknown as Operands;
  const known = special?.(args);
  return {
    name: op,
    onDevice: async (connection, callOptions) => {
      if (connection.failure) throw connection.failure;
      if (known) return { value: known, cycles: 0 };
      const unit = allNumbers(...args)
        ? ComplexUnit.find(connection, precision, callOptions)
        : undefined;
      const value = unit && (await onUnit(unit, args, precision));
      if (unit && value) return { value, cycles: unit.cycles };
      const run = await program(args, precision).onDevice(connection, callOptions);
      return { ...run, cycles: run.cycles + (unit?.cycles ?? 0) };
    },
    onHost: () =>
      mapParts(COMPLEX_REFERENCES[op](args, precision + REFERENCE_GUARD_BITS), (part) =>
        Float.from(new Float(part), { precision }),
      ),
    cost: () => program(args, precision).cost(),
  };
}
