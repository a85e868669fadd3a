import { codecOf } from '../../firmware-rtl/units/codecs.js';
import { frameJob } from '../../firmware-rtl/units/lib/frame/codec.js';
import {
  digitsOfValue,
  networkRequest,
  networkResults,
  scalingOf,
  type NetworkCodec,
  type NetworkFormat,
} from '../../firmware-rtl/units/lib/network/codec.js';
import { codeOf, inputsOf } from '../../firmware-rtl/units/lib/network/graph.js';
import {
  FloatKind,
  fromDigitFloat,
  MAX_EXPONENT,
  type DigitFloat,
} from '../../protocol/digit-floats.js';
import type { Digits } from '../../protocol/digits.js';
import { invalidArgument, LonghandError } from '../../protocol/errors.js';
import type { UnitInfo } from '../../protocol/unit-info.js';
import type { CallOptions } from '../connection/abort.js';
import type { Connection } from '../connection/connection.js';
import type { Measured } from '../connection/job.js';
import {
  complexExponentOf,
  complexOperand,
  complexResult,
  shifted,
  type Complex,
  type ComplexLike,
} from '../numbers/complex.js';
import { Float, scaledFloat } from '../numbers/float.js';
import { warnOfUnknownInputs } from '../options.js';
import type { Network } from './network.js';

const NAN = Float.from(NaN);

/** The format of one of our own floating units. */
export function networkOf(unit: UnitInfo): NetworkFormat | undefined {
  return (codecOf(unit) as Partial<NetworkCodec> | undefined)?.network?.(unit);
}

export function valueOfDigits({ graph }: NetworkFormat, value: DigitFloat): Complex {
  if (value.kind === FloatKind.OutOfRange) {
    throw new LonghandError(
      'EXPONENT_RANGE',
      `a network's exponents must stay within ±${MAX_EXPONENT}`,
    );
  }
  if (value.kind === FloatKind.Nan) return { re: NAN, im: NAN };
  const { parts, exponent } = fromDigitFloat(graph.system, value);
  return { re: scaledFloat(parts[0], exponent), im: scaledFloat(parts[1], exponent) };
}

export async function runNetwork(
  connection: Connection,
  unit: NetworkFormat,
  op: string,
  inputs: readonly DigitFloat[],
  options?: CallOptions,
): Promise<Measured<DigitFloat[]>> {
  const { x, y, maxCycles, responsesOf } = frameJob(unit.frame, networkRequest(unit, inputs));
  const queue = connection.unitNamed(unit.name);
  const digits: number[] = [];
  const reader = {
    push: (part: Digits) => digits.push(...part),
    finish: () => networkResults(unit, responsesOf(digits)),
  };
  const job = { operation: codeOf(unit.graph, op), precision: 0, x, y, maxCycles };
  return connection.execute(queue, job, reader, options);
}

/** The unit and the operation that a network, or the name of one of ours, stands for on this device. */
function find(
  connection: Connection,
  network: Network | string,
): { unit: NetworkFormat; op: string } {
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
    parameters.precision === unit.parameters.precision
  )
    return { unit: unit.network, op: 'evaluate' };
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
  const lift = scalingOf(unit, Math.max(...values.map(complexExponentOf)));
  const operands = values.map((value) => digitsOfValue(unit, value, -lift.input));
  const { value: results } = await runNetwork(connection, unit, op, operands, options);
  const named = Object.keys(unit.graph.operations[op] ?? {}).map((name, index) => {
    const value = shifted(valueOfDigits(unit, results[index] as DigitFloat), -lift.output(name));
    return [name, isComplex ? complexResult(value) : value.re] as const;
  });
  return Object.fromEntries(named);
}
