// Joins a network's codec and model into operations that the harness can run.
import { bitLength, magnitude } from '../../../../protocol/bits.js';
import { FloatKind, MAX_EXPONENT, type DigitFloat } from '../../../../protocol/digit-floats.js';
import { LonghandError } from '../../../../protocol/errors.js';
import type { ComplexParts } from '../../../../protocol/float-parts.js';
import { inGroups } from '../../../../protocol/groups.js';
import { Random } from '../../../../protocol/random.js';
import { isNormalised, strideOf } from '../../../../protocol/signed-digits.js';
import type { Enclosure } from '../../../reference/balls.js';
import { exponentOf, unitsOf, valueOfInteger } from '../../../reference/floats.js';
import { judgedLayout, showableDelay } from '../frame/cases.js';
import { frameJob, type Represent } from '../frame/codec.js';
import { misshapenJobs } from '../frame/model.js';
import { redundantRepresenter } from '../frame/redundancy.js';
import type { FamilyDescription, Operation, Verdict } from '../operation.js';
import { digitsOfValue, networkRequest, networkResults, type NetworkFormat } from './codec.js';
import type { Formula } from './formulas.js';
import { codeOf, inputsOf } from './graph.js';
import { judgeOutput, modelOf, readResult, showValue, type NetworkModel } from './model.js';
import type { NetworkHardware } from './rtl.js';

/** A network's error is counted in hundredths of the bound that is derived for each result. */
const WHOLE_BOUND = 100;
const FAR_OFF = 1_000_000;
const EXPONENT_BITS = 6;
const ZERO = valueOfInteger(0n);

/** What is not a number is written as zero parts and one of these in place of the exponent. */
const NOT_NUMBERS = { nan: 1n, 'out of range': 2n, open: 3n };

/** A value in the arguments' form, with the shortest integers. A true value is rounded a little beyond the unit's digits. */
function integersOf(unit: NetworkFormat, value: ComplexParts | keyof typeof NOT_NUMBERS): bigint[] {
  const count = strideOf(unit.graph.system);
  const zeros = Array<bigint>(count).fill(0n);
  if (typeof value === 'string') return [...zeros, NOT_NUMBERS[value]];
  const parts = [value.re, value.im].slice(0, count);
  const exponent = Math.max(...parts.filter(({ kind }) => kind === 'finite').map(exponentOf));
  if (exponent === -Infinity) return [...zeros, 0n];
  const last = exponent - unit.digits - 4;
  const integers = parts.map((part) => unitsOf(part, last, 'nearest'));
  const bits = integers.reduce((all, integer) => all | integer);
  const spare = bitLength(bits & -bits) - 1;
  return [...integers.map((integer) => integer >> BigInt(spare)), BigInt(last + spare)];
}

function verdictOn(
  unit: NetworkFormat,
  inputs: readonly ComplexParts[],
  results: readonly DigitFloat[],
  allowed: Record<string, Enclosure>,
): Verdict {
  const outputs = Object.entries(allowed).map(([name, enclosure], index) =>
    judgeOutput(unit, name, results[index] as DigitFloat, enclosure),
  );
  const faults = outputs.flatMap(({ fault }) => fault ?? []);
  const given = (): string[] =>
    inputsOf(unit.graph).map(
      ({ name }, index) => `${name} = ${showValue(unit, inputs[index] as ComplexParts)}`,
    );
  const worst = Math.ceil(WHOLE_BOUND * Math.max(...outputs.map(({ share }) => share)));
  return {
    results: results.flatMap((result) => integersOf(unit, readResult(unit, result))),
    error: BigInt(worst < FAR_OFF ? worst : FAR_OFF),
    fault: faults.length > 0 ? [`given ${given().join(', ')}`, ...faults].join('; ') : undefined,
    unchecked: Object.values(allowed).includes('open'),
  };
}

/** Another normalised form, with a higher exponent if it can have one. */
function redundantForm(unit: NetworkFormat, plain: DigitFloat, represent: Represent): DigitFloat {
  const { system } = unit.graph;
  for (const raised of [strideOf(system), 1, 0]) {
    const shifted = [...Array<number>(raised).fill(0), ...plain.digits];
    if (plain.kind !== FloatKind.Finite || shifted.splice(unit.digits).some(Boolean)) continue;
    const digits = represent(system, shifted);
    const exponent = plain.exponent + raised;
    if (isNormalised(system, digits) && exponent <= MAX_EXPONENT)
      return { ...plain, exponent, digits };
  }
  return plain;
}

/** An operation that case files give reals, and whose error is a percentage of its bound. */
export interface NetworkOperation extends Operation {
  readonly network: {
    readonly unit: NetworkFormat;
    readonly op: string;
    readonly model: NetworkModel;
  };
}

export const isNetworkOperation = (operation: Operation): operation is NetworkOperation =>
  'network' in operation;

/** The formula's model, once it is sure that the two name the same inputs and outputs. */
function checkedModel(unit: NetworkFormat, op: string, formula: Formula): NetworkModel {
  const model = modelOf(unit, formula);
  const names = Array.from(formula.inputs);
  const [wanted, found] = [
    [names, Object.keys(model(names.map(() => ({ re: ZERO, im: ZERO }))))],
    [inputsOf(unit.graph).map(({ name }) => name), Object.keys(unit.graph.operations[op] ?? {})],
  ].map((sides) => sides.map((side) => side.join(', ')).join(' to '));
  if (found === wanted) return model;
  throw new LonghandError(
    'UNSUPPORTED',
    `${unit.name} maps ${found}, but its formula maps ${wanted}`,
  );
}

/** An input or a result is an integer for each part, and then a power of two. */
function describeOperation(
  hardware: NetworkHardware,
  op: string,
  formula: Formula,
): NetworkOperation {
  const unit = hardware.network;
  const { precision, graph } = unit;
  const parts = strideOf(graph.system);
  const count = inputsOf(graph).length;
  const valueOf = (group: readonly bigint[]): ComplexParts => {
    const [re = ZERO, im = ZERO] = group
      .slice(0, parts)
      .map((part) => valueOfInteger(part, Number(group.at(-1))));
    return { re, im };
  };
  const valuesOf = (args: readonly bigint[]): ComplexParts[] =>
    inGroups(args, parts + 1).map(valueOf);
  const model = checkedModel(unit, op, formula);
  const mantissa = { bits: precision, signed: true };
  const input = (re: bigint, im: bigint, exponent: number): bigint[] => [
    ...[re, im].slice(0, parts),
    BigInt(exponent),
  ];
  const all = (each: (index: number) => bigint[]): bigint[] =>
    Array.from({ length: count }, (_, index) => each(index)).flat();
  const most = (1n << BigInt(precision)) - 1n;
  const plain = [
    input(0n, 0n, 0),
    input(1n, 0n, 0),
    input(-4n, 0n, 0),
    input(most, -most, -precision),
    input(-most, -1n, 1),
    input(0n, 3n, 0),
  ];

  return {
    code: codeOf(graph, op),
    args: Array.from({ length: count }, () => [
      ...Array<typeof mantissa>(parts).fill(mantissa),
      { bits: 12, signed: true },
    ]).flat(),
    errorBound: BigInt(WHOLE_BOUND),
    reference: (...args) =>
      Object.values(model(valuesOf(args))).flatMap((allowed) =>
        integersOf(unit, typeof allowed === 'string' ? allowed : allowed.centre),
      ),
    layout: (args) => {
      const [values, represent] = [valuesOf(args), redundantRepresenter(args)];
      const inputs = values.map((value) =>
        redundantForm(unit, digitsOfValue(unit, value), represent),
      );
      return judgedLayout(hardware, networkRequest(unit, inputs), (responses) =>
        verdictOn(unit, values, networkResults(unit, responses), model(values)),
      );
    },
    // Inputs are mostly of like magnitude, and often equal or opposite but for the last bits, so that sums cancel.
    adjust: (args) => {
      const random = new Random(String(args));
      const style = random.below(8);
      const groups = inGroups(args, parts + 1).map((group) => {
        const length = Math.max(...group.slice(0, parts).map((part) => bitLength(magnitude(part))));
        const exponent =
          (group.at(-1) ?? 0n) %
          (style === 0 ? 1n << 12n : style < 4 ? 1n << BigInt(EXPONENT_BITS) : 4n);
        return [...group.slice(0, parts), style === 0 ? exponent : exponent - BigInt(length)];
      });
      return groups.flatMap((group, index) => {
        const earlier = style >= 6 && index > 0 ? groups[random.below(index)] : undefined;
        const [sign, noise] = [random.pick([1n, -1n]), random.integer(random.below(precision))];
        return (
          earlier?.map((part, offset) =>
            offset < parts ? sign * (part < 0n ? -1n : 1n) * (magnitude(part) ^ noise) : part,
          ) ?? group
        );
      });
    },
    corners: () => [
      ...plain.flatMap((first) =>
        plain.slice(0, count > 1 ? 4 : 1).map((rest) => all((index) => (index ? rest : first))),
      ),
      all((index) => input(index % 2 ? most : -most, 0n, 0)),
      // As small as the constant that the SVD cell adds to its divisors.
      all((index) => input(BigInt(2 * index + 1), 1n, -502)),
      ...[1500, -1500].flatMap((exponent) =>
        [1, -1].map((sign) => all((index) => input(3n, 1n, exponent * sign ** index))),
      ),
    ],
    // Where the outputs can cancel, no delay can be promised for every input. These differ widely in magnitude.
    onlineArgs: all((index) => input(most / 3n, most / 5n, 3 * index ** 2)),
    onlineDelay: showableDelay(hardware),
    network: { unit, op, model },
  };
}

export function describeNetwork(
  hardware: NetworkHardware,
  formulaOf: (op: string) => Formula,
): FamilyDescription {
  const unit = hardware.network;
  const ops = Object.keys(unit.graph.operations);
  const unnormalised = {
    kind: FloatKind.Finite,
    exponent: 0,
    digits: Array<number>(unit.digits).fill(0),
  };
  const inputs = inputsOf(unit.graph).map(() => unnormalised);
  const { x, y } = frameJob(unit.frame, networkRequest(unit, inputs));
  return {
    name: unit.name,
    operations: Object.fromEntries(
      ops.map((op) => [
        ops.length > 1 ? `${unit.name}.${op}` : unit.name,
        describeOperation(hardware, op, formulaOf(op)),
      ]),
    ),
    badJobs: () => [
      ...misshapenJobs(unit.frame),
      { why: 'an operand that is not normalised', code: 1, x, y },
    ],
  };
}
