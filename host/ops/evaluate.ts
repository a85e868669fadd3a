import { wordBits } from '../../firmware-rtl/units/lib/frame/rtl.js';
import { codeOf, inputsOf } from '../../firmware-rtl/units/lib/network/graph.js';
import type { NetworkUnit } from '../../firmware-rtl/units/lib/network/rtl.js';
import {
  FloatKind,
  fromDigitFloat,
  HEAD_BITS,
  headOf,
  MOST_EXPONENT,
  toDigitFloat,
  withHead,
  type DigitFloat,
} from '../../protocol/digit-floats.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import { isNumber } from '../../protocol/float-parts.js';
import { fromBeats, strideOf, toBeats, valueOf } from '../../protocol/signed-digits.js';
import type { UnitInfo } from '../../protocol/unit-info.js';
import type { Connection } from '../connection/connection.js';
import type { CallOptions, Measured } from '../connection/job.js';
import {
  complexOperand,
  complexResult,
  complexTop,
  shifted,
  type Complex,
  type ComplexLike,
} from '../numbers/complex.js';
import { Float, scaledFloat } from '../numbers/float.js';
import {
  ask,
  joinWords,
  operatorOf,
  splitWords,
  type Answer,
  type Question,
} from '../operators/records.js';
import { warnOfUnknownInputs } from '../options.js';
import type { Network } from './network.js';

const NAN = Float.from(NaN);

export function networkOf(info: UnitInfo): NetworkUnit | undefined {
  const unit = operatorOf(info);
  return unit && 'graph' in unit ? (unit as NetworkUnit) : undefined;
}

/** value / 2^scale, cut to a unit's digits. */
export function digitsOfValue(
  { graph, digits }: NetworkUnit,
  { re, im }: Complex,
  scale = 0,
): DigitFloat {
  const dyadic = ({ negative, mantissa, exponent }: Float) => ({
    value: negative ? -mantissa : mantissa,
    exponent: exponent - scale,
  });
  const spelt = toDigitFloat(graph.system, digits, dyadic(re), dyadic(im));
  return isNumber(re) && isNumber(im) ? spelt : { ...spelt, kind: FloatKind.Nan };
}

/** Inputs all below 2^this are scaled up. A constant of 2^-500 is then lost in any precision's rounding. */
const TINY_BLOCK_TOP = -200;

/** The power of two that the inputs must be multiplied by, and that each output then is. */
export function liftOf(
  { graph: { scaledOutputs } }: NetworkUnit,
  inputs: readonly Complex[],
): { input: number; output: (name: string) => number } {
  const top = Math.max(...inputs.map(complexTop));
  const input = scaledOutputs && top < TINY_BLOCK_TOP && top > -Infinity ? -top : 0;
  return { input, output: (name) => (scaledOutputs?.includes(name) ? input : 0) };
}

export function valueOfDigits({ graph }: NetworkUnit, value: DigitFloat): Complex {
  if (value.kind === FloatKind.OutOfRange) {
    throw new LonghandError(
      'EXPONENT_RANGE',
      `a network's exponents must stay within ±${MOST_EXPONENT}`,
    );
  }
  if (value.kind === FloatKind.Nan) return { re: NAN, im: NAN };
  const { parts, exponent } = fromDigitFloat(graph.system, value);
  return { re: scaledFloat(parts[0], exponent), im: scaledFloat(parts[1], exponent) };
}

export function networkQuestion(
  { graph, digits }: NetworkUnit,
  op: string,
  inputs: readonly DigitFloat[],
): Question {
  const { system } = graph;
  const nodes = inputsOf(graph);
  const those = (parallel: boolean) =>
    inputs.filter((_, index) => nodes[index]?.isParallel === parallel);
  const words = those(true).flatMap((input) =>
    valueOf(system, input.digits).slice(0, strideOf(system)),
  );
  const heads = joinWords(
    inputs.map((input) => BigInt(headOf(input))),
    HEAD_BITS,
  );
  return {
    code: codeOf(graph, op),
    setting: (joinWords(words, wordBits(digits)) << BigInt(HEAD_BITS * inputs.length)) | heads,
    beats: toBeats(
      system,
      those(false).map((input) => input.digits),
    ),
  };
}

export function networkResults(
  { graph, shape }: NetworkUnit,
  [answer]: readonly Answer[],
): DigitFloat[] {
  const count = shape.tailBits / HEAD_BITS;
  const lanes = fromBeats(graph.system, answer?.beats ?? [], count);
  return splitWords(answer?.tail ?? 0n, HEAD_BITS, count).map((head, lane) =>
    withHead(Number(BigInt.asUintN(HEAD_BITS, head)), lanes[lane] ?? []),
  );
}

export async function runNetwork(
  connection: Connection,
  unit: NetworkUnit,
  op: string,
  inputs: readonly DigitFloat[],
  options?: CallOptions,
): Promise<Measured<DigitFloat[]>> {
  const run = await ask(
    connection,
    connection.unitNamed(unit.name),
    unit,
    networkQuestion(unit, op, inputs),
    options,
  );
  return { ...run, value: networkResults(unit, run.value) };
}

/** The unit and the operation that a network, or the name of one of ours, stands for on this device. */
function find(
  connection: Connection,
  network: Network | string,
): { unit: NetworkUnit; op: string } {
  if (typeof network === 'string') {
    const [name = '', op = 'evaluate'] = network.split(/\.(.*)/);
    const unit = networkOf(connection.unitNamed(name).info);
    if (!unit)
      throw invalidArgument(
        `${name} is not one of our floating units; pass a network itself, or use call()`,
      );
    if (Object.hasOwn(unit.graph.operations, op)) return { unit, op };
    const known = Object.keys(unit.graph.operations).map((each) => `${name}.${each}`);
    throw invalidArgument(
      `there is no operation ${JSON.stringify(network)}; there is ${known.join(', ')}`,
    );
  }
  const unit = (network as Partial<Network> | undefined)?.unit;
  if (!unit) throw invalidArgument('evaluate takes what network() returns, or the name of a unit');
  const { parameters } = connection.unitNamed(unit.name).info;
  if (
    parameters.fingerprint === unit.parameters.fingerprint &&
    parameters.precision === unit.precision
  )
    return { unit, op: 'evaluate' };
  throw new LonghandError(
    'UNSUPPORTED',
    `the device's unit ${unit.name} was built from another network; build it again`,
  );
}

export async function evaluate(
  connection: Connection,
  network: Network | string,
  inputs: Readonly<Record<string, ComplexLike>> | undefined,
  options?: CallOptions,
): Promise<Record<string, Float | Complex>> {
  const { unit, op } = find(connection, network);
  const { isComplex } = unit.graph.system;
  const names = inputsOf(unit.graph).map(({ name }) => name);
  warnOfUnknownInputs(unit.name, inputs, names);
  const values = names.map((name) => {
    const given = inputs?.[name];
    if (given === undefined) throw invalidArgument(`the input "${name}" is missing`);
    const value = complexOperand(given, unit.precision);
    if (!isComplex && value.im.kind !== 'zero')
      throw invalidArgument(`the input "${name}" must be real`);
    return value;
  });
  const lift = liftOf(unit, values);
  const operands = values.map((value) => digitsOfValue(unit, value, -lift.input));
  const { value: results } = await runNetwork(connection, unit, op, operands, options);
  const named = Object.keys(unit.graph.operations[op] ?? {}).map((name, index) => {
    const value = shifted(valueOfDigits(unit, results[index] as DigitFloat), -lift.output(name));
    return [name, isComplex ? complexResult(value) : value.re] as const;
  });
  return Object.fromEntries(named);
}
