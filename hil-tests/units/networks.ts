import type { Enclosure } from '../../firmware-rtl/reference/balls.js';
import { topOf, unitsOf } from '../../firmware-rtl/reference/floats.js';
import { codeOf, inputsOf } from '../../firmware-rtl/units/lib/network/graph.js';
import type { NetworkUnit } from '../../firmware-rtl/units/lib/network/rtl.js';
import type { Complex } from '../../host/numbers/complex.js';
import { Float, scaledFloat } from '../../host/numbers/float.js';
import type { Respell } from '../../host/operators/call.js';
import { recordJob } from '../../host/operators/records.js';
import { digitsOfValue, networkQuestion, networkResults } from '../../host/ops/evaluate.js';
import { bitLength, magnitude } from '../../protocol/bits.js';
import { FloatKind, MOST_EXPONENT, type DigitFloat } from '../../protocol/digit-floats.js';
import type { ComplexParts } from '../../protocol/float-parts.js';
import { inGroups } from '../../protocol/groups.js';
import { Random } from '../../protocol/random.js';
import { strideOf } from '../../protocol/signed-digits.js';
import type { FamilyDescription, Operation } from '../harness/description.js';
import type { Verdict } from '../harness/verdict.js';
import { judgeOutput, modelOf, readResult, showValue } from './network-model.js';
import { misshapenJobs, recordLayout, showableDelay } from './records.js';
import { isNormalised, respeller } from './spelling.js';

/** A network's error is counted in hundredths of the bound that is derived for each result. */
const WHOLE_BOUND = 100;
const FAR_OFF = 1_000_000;
const EXPONENT_BITS = 6;

/** What is not a number is written as zero parts and one of these in place of the exponent. */
const NOT_NUMBERS = { nan: 1n, 'out of range': 2n, open: 3n };

/** A value in the arguments' form, with the shortest integers. A true value is rounded a little beyond the unit's digits. */
function integersOf(unit: NetworkUnit, value: ComplexParts | keyof typeof NOT_NUMBERS): bigint[] {
  const count = strideOf(unit.graph.system);
  const zeros = Array<bigint>(count).fill(0n);
  if (typeof value === 'string') return [...zeros, NOT_NUMBERS[value]];
  const parts = [value.re, value.im].slice(0, count);
  const top = Math.max(...parts.filter(({ kind }) => kind === 'finite').map(topOf));
  if (top === -Infinity) return [...zeros, 0n];
  const last = top - unit.digits - 4;
  const integers = parts.map((part) => unitsOf(part, last, 'nearest'));
  const bits = integers.reduce((all, integer) => all | integer);
  const spare = bitLength(bits & -bits) - 1;
  return [...integers.map((integer) => integer >> BigInt(spare)), BigInt(last + spare)];
}

function verdictOn(
  unit: NetworkUnit,
  inputs: readonly Complex[],
  results: readonly DigitFloat[],
  allowed: Record<string, Enclosure>,
): Verdict {
  const outputs = Object.entries(allowed).map(([name, enclosure], index) =>
    judgeOutput(unit, name, results[index] as DigitFloat, enclosure),
  );
  const faults = outputs.flatMap(({ fault }) => fault ?? []);
  const given = (): string[] =>
    inputsOf(unit.graph).map(
      ({ name }, index) => `${name} = ${showValue(unit, inputs[index] as Complex)}`,
    );
  const worst = Math.ceil(WHOLE_BOUND * Math.max(...outputs.map(({ share }) => share)));
  return {
    results: results.flatMap((result) => integersOf(unit, readResult(unit, result))),
    error: BigInt(worst < FAR_OFF ? worst : FAR_OFF),
    fault: faults.length > 0 ? [`given ${given().join(', ')}`, ...faults].join('; ') : undefined,
    unchecked: Object.values(allowed).includes('open'),
  };
}

/** Another normalised spelling, with a higher exponent if it can have one. */
function respelt(unit: NetworkUnit, plain: DigitFloat, respell: Respell): DigitFloat {
  const { system } = unit.graph;
  for (const raised of [strideOf(system), 1, 0]) {
    const shifted = [...Array<number>(raised).fill(0), ...plain.digits];
    if (plain.kind !== FloatKind.Finite || shifted.splice(unit.digits).some(Boolean)) continue;
    const digits = respell(system, shifted);
    const exponent = plain.exponent + raised;
    if (isNormalised(system, digits) && exponent <= MOST_EXPONENT)
      return { ...plain, exponent, digits };
  }
  return plain;
}

/** An input or a result is an integer for each part, and then a power of two. */
function describeOperation(unit: NetworkUnit, op: string): Operation {
  const { precision, graph } = unit;
  const parts = strideOf(graph.system);
  const count = inputsOf(graph).length;
  const valueOf = (group: readonly bigint[]): Complex => {
    const [re = Float.from(0), im = Float.from(0)] = group
      .slice(0, parts)
      .map((part) => scaledFloat(part, Number(group.at(-1))));
    return { re, im };
  };
  const valuesOf = (args: readonly bigint[]): Complex[] => inGroups(args, parts + 1).map(valueOf);
  const model = modelOf(unit, op);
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
      const [values, respell] = [valuesOf(args), respeller(args)];
      const inputs = values.map((value) => respelt(unit, digitsOfValue(unit, value), respell));
      return recordLayout(unit, networkQuestion(unit, op, inputs), (answers) =>
        verdictOn(unit, values, networkResults(unit, answers), model(values)),
      );
    },
    // Mostly of like size, and often equal or opposite but for the last bits, so that sums cancel.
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
          earlier?.map((part, place) =>
            place < parts ? sign * (part < 0n ? -1n : 1n) * (magnitude(part) ^ noise) : part,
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
    // Where the outputs can cancel, no delay can be promised for every input. These sizes are far apart.
    onlineArgs: all((index) => input(most / 3n, most / 5n, 3 * index ** 2)),
    onlineDelay: showableDelay(unit),
    network: { unit, op },
  };
}

export function describeNetwork(unit: NetworkUnit): FamilyDescription {
  const ops = Object.keys(unit.graph.operations);
  const [first = ''] = ops;
  const hollow = {
    kind: FloatKind.Finite,
    exponent: 0,
    digits: Array<number>(unit.digits).fill(0),
  };
  const { x, y } = recordJob(
    unit,
    networkQuestion(
      unit,
      first,
      inputsOf(unit.graph).map(() => hollow),
    ),
  );
  return {
    name: unit.name,
    operations: Object.fromEntries(
      ops.map((op) => [
        ops.length > 1 ? `${unit.name}.${op}` : unit.name,
        describeOperation(unit, op),
      ]),
    ),
    badJobs: () => [
      ...misshapenJobs(unit),
      { why: 'an operand that is not normalised', code: 1, x, y },
    ],
  };
}
