import type { Digits } from '../../../../protocol/digits.js';
import { VlpOperation as Code } from '../../../../protocol/messages.js';
import { fromDigits } from '../../../../protocol/packing.js';
import { Random } from '../../../../protocol/random.js';
import type { UnitInfo } from '../../../../protocol/unit-info.js';
import {
  leadingProduct,
  leadingQuotient,
  leadingRoot,
  referenceDivrem,
  referenceIsqrt,
} from '../../../reference/integers.js';
import type { BadJob, Model, OperationModel } from '../../lib/operation.js';

const maxOperandBits = ({ operandBits, parameters }: UnitInfo): number =>
  operandBits * (parameters.vectorDigits ?? 0);

/** What docs/vlp.md promises of the engine's own digits, before the driver finishes them. */
export function allowedNumbers(
  { operation, precision, x, y }: { operation: Code; precision: number; x: Digits; y: Digits },
  digitBits: number,
  first?: bigint,
): [bigint, bigint] {
  const [xValue, yValue] = [fromDigits(x, digitBits), fromDigits(y, digitBits)];
  const xIn = (digits: number): bigint => xValue << BigInt(digitBits * (digits - x.length));
  if (operation === Code.VLP_MULTIPLY) {
    const dropped = digitBits * (x.length + y.length - precision);
    const [product, slack] = [(xValue * yValue) >> BigInt(dropped), dropped > 0 ? 7n : 0n];
    return [product - slack, product + slack];
  }
  const isRoot = y.length === 0;
  const scaled = xIn(precision + (isRoot ? precision : y.length));
  if (first === undefined) {
    const floor = isRoot ? referenceIsqrt(scaled) : scaled / yValue;
    return [floor, floor + 1n];
  }
  const rest = scaled - first * (isRoot ? first : yValue);
  const second = isRoot ? BigInt(Math.sign(Number(rest))) : rest;
  return [second, second];
}

/** Roots and divisors of many lengths, for the cases whose remainder is at an end of its range. */
function samples(unit: UnitInfo): bigint[] {
  const random = new Random('vlp corners');
  const most = Math.min(1024, maxOperandBits(unit) / 2 - 1);
  return Array.from({ length: 12 }, (_, index) =>
    random.integer(1 + Math.floor(((most - 1) * index) / 11)),
  );
}

const allOnes = (unit: UnitInfo): bigint => (1n << BigInt(maxOperandBits(unit))) - 1n;
const STEPS = [-1n, 0n, 1n];

export const VLP_MODELS = {
  mul: {
    reference: (a, b) => a * b,
    onlineDelay: 0,
    corners: (unit) => [[allOnes(unit), -allOnes(unit)]],
  },
  divrem: {
    reference: (a, b) => Object.values(referenceDivrem(a, b)),
    onlineDelay: 2,
    corners: (unit) => [
      [allOnes(unit), allOnes(unit) - 1n],
      [allOnes(unit), 3n],
      ...samples(unit).flatMap((divisor, index, all) =>
        STEPS.map((step) => [divisor * (all.at(-index) ?? 1n) + step, divisor]),
      ),
    ],
  },
  isqrt: {
    reference: referenceIsqrt,
    onlineDelay: 2,
    corners: (unit) => [
      [allOnes(unit)],
      ...samples(unit).flatMap((root) => STEPS.map((step) => [root * root + step])),
    ],
  },
  'mul-short': {
    reference: (a, b, bits) => leadingProduct(a, b, Number(bits)),
    errorBound: 1n,
  },
  'div-short': {
    reference: (a, b, bits) => leadingQuotient(a, b, Number(bits)),
    errorBound: 1n,
  },
  'sqrt-short': {
    reference: (a, bits) => leadingRoot(a, Number(bits)),
    errorBound: 1n,
  },
} satisfies Record<string, OperationModel>;

export default { operations: () => VLP_MODELS, badJobs } satisfies Model;

function badJobs({ operandBits, parameters: { vectorDigits = 0 } }: UnitInfo): BadJob[] {
  const zeros = (count: number): Float64Array => new Float64Array(count);
  const [half, quarter, sixteenth] = [2, 4, 16].map((part) => 2 ** operandBits / part) as [
    number,
    number,
    number,
  ];
  const tooLong = 2 * vectorDigits + 3;
  const multiply = { code: Code.VLP_MULTIPLY, precision: 1, x: [1], y: [1] };
  const divide = { code: Code.VLP_DIVIDE_EXACT, precision: 1, x: [1, 1], y: [half] };
  const root = { code: Code.VLP_ROOT_EXACT, precision: 2, x: [sixteenth] };
  return [
    { why: 'an unknown operation', ...divide, code: 99 },
    { why: 'an empty x', ...multiply, x: [] },
    { why: 'an empty y', ...multiply, y: [] },
    { why: 'no precision', ...multiply, precision: 0 },
    { why: 'more digits than a product has', ...multiply, precision: 3 },
    {
      why: 'vectors beyond its memory',
      ...multiply,
      x: zeros(vectorDigits + 1),
      y: zeros(vectorDigits + 1),
    },
    { why: 'too long an x', ...multiply, x: zeros(tooLong) },
    { why: 'too long a y', ...multiply, y: zeros(tooLong) },
    { why: 'too high a precision', ...divide, precision: tooLong },
    { why: 'a precision that would wrap its counters', ...divide, precision: 2 ** 19 + 1 },
    { why: 'a divisor below 1/2', ...divide, y: [half - 1] },
    { why: 'a dividend of 1/4', ...divide, x: [quarter, 0] },
    { why: 'a dividend of 1/2', ...divide, x: [half, 0] },
    { why: 'a radicand below 1/16', ...root, x: [sixteenth - 1] },
    { why: 'a radicand of 5/16', ...root, x: [quarter + sixteenth] },
    { why: 'a root of one digit', ...root, precision: 1 },
  ];
}
