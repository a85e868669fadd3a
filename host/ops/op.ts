import {
  referenceDivrem,
  referenceIsqrt,
  referenceModpow,
} from '../../firmware-rtl/reference/integers.js';
import { planDivision, planProduct, planRoot } from '../../firmware-rtl/units/vlp/engine/exact.js';
import {
  divisorOperand,
  engineOf,
  operand,
  radicandOperand,
  type Engine,
} from '../../firmware-rtl/units/vlp/engine/plan.js';
import { bitLength } from '../../protocol/bits.js';
import { LonghandError } from '../../protocol/errors.js';
import type { CallOptions, QuotientAndRemainder } from '../api/device.js';
import type { Driver, Measured } from '../api/driver.js';
import { comparablePair } from '../numbers/comparable.js';
import type { Float, FloatLike } from '../numbers/float.js';
import { checkRounding, type RoundingOptions } from '../numbers/rounding.js';
import { warnOfUnknownInputs, type OptionsTaker } from '../options.js';
import { misuse } from '../program/draft.js';
import { emitModpow, windowBits } from '../program/modpow.js';
import { Program, type InputTypes, type Outputs, type Results } from '../program/program.js';
import type { ValueType, Work } from '../program/steps.js';
import { float, floatOperand, int, IntValue } from '../program/values.js';

/** One call, in a form that any device can run, and so can the host if the caller has asked for that. */
export interface Task<T> {
  readonly op: OptionsTaker;
  onDevice(driver: Driver, options?: CallOptions): Promise<Measured<T>>;
  onHost(): T;
  /** What it costs: its arithmetic, and the bits that would cross the link. */
  load(): { readonly work: readonly Work[]; readonly linkBits: number };
}

/** The host checks arguments as a device does, but has no limit on their length. */
const HOST: Engine = { digitBits: 32, lanes: 1, maxOperandBits: Infinity };

function single(
  op: Work['op'],
  a: number,
  b: number,
  resultBits: number,
): ReturnType<Task<unknown>['load']> {
  return { work: [{ op, a, b, times: 1 }], linkBits: a + b + resultBits };
}

export function productTask(a: bigint, b: bigint): Task<bigint> {
  const check = (): [number, number] => [
    operand('first factor', a, HOST).bits,
    operand('second factor', b, HOST).bits,
  ];
  return {
    op: 'mul',
    onDevice: (driver, options) => driver.runPlan((engine) => planProduct(a, b, engine), options),
    onHost: () => a * b,
    load: () => {
      const [first, second] = check();
      return single('multiply', first, second, first + second);
    },
  };
}

export function divisionTask(a: bigint, b: bigint): Task<QuotientAndRemainder> {
  return {
    op: 'divrem',
    onDevice: (driver, options) => driver.runPlan((engine) => planDivision(a, b, engine), options),
    onHost: () => referenceDivrem(a, b),
    load: () => {
      const { bits } = operand('dividend', a, HOST);
      return single('remainder', bits, divisorOperand(b, HOST).bits, bits);
    },
  };
}

export function rootTask(a: bigint): Task<bigint> {
  return {
    op: 'isqrt',
    onDevice: (driver, options) => driver.runPlan((engine) => planRoot(a, engine), options),
    onHost: () => referenceIsqrt(a),
    load: () => {
      const { bits } = radicandOperand(a, HOST);
      return single('integerRoot', bits, 0, bits / 2);
    },
  };
}

export function programTask<I extends InputTypes, O extends Outputs>(
  code: Program<I, O>,
  inputs: Readonly<Record<string, unknown>> = {},
): Task<Results<O>> {
  if (!(code instanceof Program)) throw misuse('run takes what program() returns');
  warnOfUnknownInputs('a program', inputs, [...code.inputs.keys()]);
  return {
    op: 'run',
    onDevice: (driver, options) => driver.processors.run(code, inputs, options),
    onHost: () => code.reference(inputs as Parameters<typeof code.reference>[0]),
    load: () => {
      const moved = [
        ...code.inputs.values(),
        ...code.constants.keys(),
        ...code.steps.flatMap((step) => (step.op === 'output' ? [step.a] : [])),
      ];
      return {
        work: code.work,
        linkBits: 64 * code.steps.length + moved.reduce((sum, { bits }) => sum + bits, 0),
      };
    },
  };
}

export function mapped<T, U>(op: OptionsTaker, task: Task<T>, change: (value: T) => U): Task<U> {
  return {
    op,
    onDevice: (driver, options) =>
      task
        .onDevice(driver, options)
        .then((measured) => ({ ...measured, value: change(measured.value) })),
    onHost: () => change(task.onHost()),
    load: () => task.load(),
  };
}

/** A type that holds this value exactly. */
export const typeOf = ({ mantissa }: Float): ValueType<'float'> =>
  float(Math.max(1, bitLength(mantissa)));

export type FloatOp = 'add' | 'sub' | 'mul' | 'div' | 'sqrt';

function floatProgram(op: FloatOp, x: Float, y: Float, options: RoundingOptions) {
  return new Program({ x: typeOf(x), y: typeOf(y) }, (inputs) => ({
    z: op === 'sqrt' ? inputs.x.sqrt(options) : inputs.x[op](inputs.y, options),
  }));
}

export function floatTask(
  op: FloatOp,
  first: FloatLike,
  second: FloatLike,
  options: RoundingOptions = {},
): Task<Float> {
  const rounding = checkRounding(options);
  const [x, y] = [
    floatOperand(first, rounding.precision),
    floatOperand(second, rounding.precision),
  ];
  return mapped(`f${op}`, programTask(floatProgram(op, x, y, rounding), { x, y }), ({ z }) => z);
}

export function comparisonTask(
  first: FloatLike,
  second: FloatLike,
  options: RoundingOptions = {},
): Task<number> {
  const { precision } = checkRounding(options);
  const [x, y] =
    options.precision === undefined
      ? comparablePair(first, second)
      : [floatOperand(first, precision), floatOperand(second, precision)];
  // Bare branches: a Condition records its caller's stack, which costs more than all the rest.
  const code = new Program({ x: typeOf(x), y: typeOf(y) }, (inputs, p, draft) => {
    const order = p.variable(float(1), NaN);
    const end = Symbol();
    let orders = [NaN];
    for (const value of [-1, 0, 1]) {
      draft.emit({ op: 'branch', a: inputs.x.slot, b: inputs.y.slot, orders, to: end });
      order.set(value);
      orders = [value];
    }
    draft.emit({ op: 'label', label: end });
    return { order };
  });
  return mapped('fcmp', programTask(code, { x, y }), ({ order }) => order.toNumber());
}

/** Windows of an exponent in one program. A longer exponent takes several, one after another. */
const WINDOWS_PER_PROGRAM = 800;

export function modpowProgram(
  baseBits: number,
  exponent: bigint,
  modulusBits: number,
  resumeBits?: number,
) {
  const types = {
    base: int(Math.max(1, baseBits)),
    modulus: int(modulusBits),
    earlier: int(modulusBits),
  };
  return new Program(types, ({ base, modulus, earlier }, _, draft) => {
    const resume = resumeBits === undefined ? undefined : { value: earlier.slot, bits: resumeBits };
    return {
      power: new IntValue(draft, emitModpow(draft, base.slot, exponent, modulus.slot, resume)),
    };
  });
}

export function modpowTask(base: bigint, exponent: bigint, modulus: bigint): Task<bigint> {
  const check = (engine: Engine): [number, number, number] => {
    const lengths = [
      operand('base', base, engine).bits,
      operand('exponent', exponent, engine).bits,
      operand('modulus', modulus, engine).bits,
    ] as [number, number, number];
    if (modulus === 0n) throw new LonghandError('DIVISION_BY_ZERO', 'the modulus is zero');
    if (modulus < 0n || exponent < 0n)
      throw misuse(`the ${modulus < 0n ? 'modulus' : 'exponent'} must not be negative`);
    return lengths;
  };
  return {
    op: 'modpow',
    onDevice: async (driver, options) => {
      const [baseBits, exponentBits, modulusBits] = check(engineOf(driver.unit('vlp').info));
      const partBits = WINDOWS_PER_PROGRAM * windowBits(exponentBits, modulusBits);
      const total = { value: 0n, cycles: 0, waited: 0 };
      for (
        let low = partBits * Math.max(0, Math.ceil(exponentBits / partBits) - 1), first = true;
        low >= 0;
        low -= partBits, first = false
      ) {
        const code = modpowProgram(
          baseBits,
          BigInt.asUintN(partBits, exponent >> BigInt(low)),
          modulusBits,
          first ? undefined : partBits,
        );
        const { value, cycles, waited } = await driver.processors.run(
          code,
          { base, modulus, earlier: total.value },
          options,
        );
        Object.assign(total, {
          value: value.power,
          cycles: total.cycles + cycles,
          waited: total.waited + waited,
        });
      }
      return total;
    },
    onHost: () => referenceModpow(base, exponent, modulus),
    load: () => {
      const [baseBits, exponentBits, bits] = check(HOST);
      const times = exponentBits * (1 + 1 / (windowBits(exponentBits, bits) + 1));
      return {
        work: [
          { op: 'multiply', a: bits, b: bits, times },
          { op: 'remainder', a: 2 * bits, b: bits, times },
        ],
        linkBits: baseBits + 2 * bits + 20 * exponentBits,
      };
    },
  };
}
