import {
  add,
  compare,
  divide,
  multiply,
  negate,
  round,
  squareRoot,
  subtract,
  exponentOf,
  unitsOf,
  valueOfInteger,
} from '../../firmware-rtl/reference/floats.js';
import { referenceIsqrt } from '../../firmware-rtl/reference/integers.js';
import type { FloatParts as Value } from '../../protocol/float-parts.js';
import type { Arithmetic, VirtualRegister, Step } from './steps.js';

export type Failure =
  'DivisionByZero' | 'NegativeRoot' | 'Overflow' | 'ExponentRange' | 'NotFinite';

interface Interpretation {
  readonly outputs: { readonly tag: number; readonly value: Value }[];
  readonly failure?: Failure;
}

const ZERO = valueOfInteger(0n);
const EXPONENT_LIMIT = 2 ** 46;

/** Runs a program's steps as the device must, before any register is allocated. */
export function interpret(
  steps: readonly Step[],
  inputs: ReadonlyMap<VirtualRegister, Value>,
): Interpretation {
  const values = new Map<VirtualRegister | undefined, Value>(inputs);
  const read = (vreg: VirtualRegister | undefined): Value => values.get(vreg) ?? ZERO;
  const labels = new Map(
    steps.flatMap((step, index) => (step.op === 'label' ? [[step.label, index]] : [])),
  );
  const counters = new Map<number, number>();
  const outputs: Interpretation['outputs'] = [];
  let caller = 0;

  for (let at = 0, step; (step = steps[at]); at++) {
    const destination = 'to' in step ? (labels.get(step.to) ?? steps.length) : at;
    switch (step.op) {
      case 'label':
        break;
      case 'output':
        outputs.push({ tag: step.tag, value: read(step.a) });
        break;
      case 'jump':
        at = destination;
        break;
      case 'branch':
        if (step.orders.includes(compare(read(step.a), read(step.b)))) at = destination;
        break;
      case 'count':
        counters.set(step.counter, step.times);
        break;
      case 'loop': {
        const left = counters.get(step.counter) ?? 0;
        counters.set(step.counter, left - 1);
        if (left === 0) at = destination;
        break;
      }
      case 'call':
        counters.set(step.counter, step.times);
        [caller, at] = [at, destination];
        break;
      case 'return':
        at = caller;
        break;
      default: {
        const result = calculate(step, read(step.a), read(step.b));
        if (typeof result === 'string') return { outputs, failure: result };
        const exponent = exponentOf(result);
        if (exponent >= EXPONENT_LIMIT || exponent < -EXPONENT_LIMIT)
          return { outputs, failure: 'ExponentRange' };
        values.set(step.target, result);
      }
    }
  }
  return { outputs };
}

function calculate(step: Arithmetic, a: Value, b: Value): Value | Failure {
  const { op, target, rounding = 'nearest', shift = 0 } = step;
  const signed = step.absolute && a.negative ? negate(a) : a;
  const copied = step.negate ? negate(signed) : signed;
  if (op === 'scale')
    return a.kind === 'finite'
      ? { kind: a.kind, negative: a.negative, mantissa: a.mantissa, exponent: a.exponent + shift }
      : a;
  // Inferred widths must never show in a result, so only declared ones limit it here.
  if (target.type === 'float') {
    if (op === 'copy' && target.infer) return copied;
    const calculation = { add, subtract, multiply, divide }[op as 'add'] as typeof add | undefined;
    return calculation
      ? calculation(a, b, target.bits, rounding)
      : (op === 'root' ? squareRoot : round)(copied, target.bits, rounding);
  }

  // An integer register holds whole words.
  const room = target.infer ? Infinity : 32 * Math.ceil(target.bits / 32);
  if (a.kind === 'infinite' || a.kind === 'nan') return 'NotFinite';
  if (op === 'integral' && exponentOf(a) > room) return 'Overflow';
  const [x, y] = [unitsOf(copied, 0, rounding), unitsOf(b, 0, rounding)];
  if ((op === 'quotient' || op === 'remainder') && y === 0n) return 'DivisionByZero';
  if (op === 'integerRoot' && x < 0n) return 'NegativeRoot';
  const results: Partial<Record<Arithmetic['op'], () => bigint>> = {
    add: () => x + y,
    subtract: () => x - y,
    multiply: () => x * y,
    quotient: () => x / y,
    remainder: () => x % y,
    integerRoot: () => referenceIsqrt(x),
  };
  const result = valueOfInteger(results[op]?.() ?? x);
  return exponentOf(result) > room ? 'Overflow' : result;
}
