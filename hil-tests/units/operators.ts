import type { RecordUnit } from '../../firmware-rtl/units/lib/frame/rtl.js';
import { rangesFor, type Call } from '../../host/operators/call.js';
import { operatorOf } from '../../host/operators/records.js';
import { callsOf, qualified, shortKindOf } from '../../host/ops/call.js';
import { networkOf } from '../../host/ops/evaluate.js';
import { bitLength, magnitude } from '../../protocol/bits.js';
import { Random } from '../../protocol/random.js';
import { isInRange, type ArgumentRange } from '../../protocol/ranges.js';
import type { UnitInfo } from '../../protocol/unit-info.js';
import type { FamilyDescription, Operation } from '../harness/description.js';
import { compare, withFault } from '../harness/verdict.js';
import { FIBONACCI_PROMISES } from './fibonacci.js';
import { describeNetwork } from './networks.js';
import { OPERATOR_PROMISES, type UnitPromise } from './operator-promises.js';
import { misshapenJobs, recordLayout, showableDelay } from './records.js';
import { respeller } from './spelling.js';

const PROMISES = { ...OPERATOR_PROMISES, ...FIBONACCI_PROMISES };

const largest = ({ bits, most }: ArgumentRange): bigint => most ?? (1n << BigInt(bits)) - 1n;

/** Half of the cases have every operand near its full size, where a residual is largest. */
function filled(args: readonly bigint[], ranges: readonly ArgumentRange[]): readonly bigint[] {
  const random = new Random(String(args));
  if (random.below(2)) return args;
  return ranges.map((range, index) => {
    const arg = args[index] ?? 0n;
    const spare = bitLength(largest(range)) - bitLength(magnitude(arg));
    const lifted =
      (arg < 0n ? -1n : 1n) *
      ((magnitude(arg) << BigInt(spare)) |
        (random.integer(spare + 1) & ((1n << BigInt(spare)) - 1n)));
    return isInRange(lifted, range) && random.below(8) > 0 ? lifted : arg;
  });
}

function describeCall(unit: RecordUnit, call: Call, promise: UnitPromise): Operation {
  const {
    reference,
    errorBound,
    records = 1,
    bounds,
    check,
    settle = (results: bigint[]) => results,
  } = promise;
  const { adjust = (args: readonly bigint[]) => args } = promise;
  const ranges = rangesFor(call, records);
  const extreme = (signOf: (index: number) => boolean): readonly bigint[] =>
    adjust(
      ranges.map((range, index) =>
        range.signed && signOf(index) ? -largest(range) : largest(range),
      ),
    );
  const first = extreme(() => false);
  return {
    code: call.question(first, (_, digits) => digits).code,
    args: ranges,
    errorBound,
    reference: (...args) => reference(args),
    adjust: (args) => adjust(filled(args, ranges)),
    corners: () => [
      first,
      extreme(() => true),
      ...[1, 2, 3, 4, 6].map((mask) => extreme((index) => Boolean((mask >> (index % 4)) & 1))),
    ],
    layout: (args) =>
      recordLayout(unit, call.question(args, respeller(args)), (answers, expected) =>
        withFault(
          compare(settle(call.read(answers), expected), expected, errorBound ?? 0n, bounds),
          answers.map((answer) => check?.(answer)).find(Boolean),
        ),
      ),
    onlineArgs: first,
    onlineDelay: showableDelay(unit),
  };
}

/** A unit of the RCNS, on-line or Fibonacci family. */
export function describeOperator(info: UnitInfo): FamilyDescription | undefined {
  const [unit, network] = [operatorOf(info), networkOf(info)];
  if (network) return describeNetwork(network);
  const promiseOf = unit && PROMISES[shortKindOf(unit)];
  if (!promiseOf) return undefined;
  const sizes = unit.parameters;
  const context = {
    sizes,
    isComplex: unit.family === 'rcns',
    precision: BigInt(sizes.precision ?? 0),
  };
  const operations = Object.entries(callsOf(unit)).map(
    ([op, call]) =>
      [qualified(unit.name, op), describeCall(unit, call, promiseOf({ ...context, op }))] as const,
  );
  return {
    name: unit.family,
    operations: Object.fromEntries(operations),
    badJobs: () => misshapenJobs(unit),
  };
}
