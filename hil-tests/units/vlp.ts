import {
  leadingProduct,
  leadingQuotient,
  leadingRoot,
  referenceDivrem,
  referenceIsqrt,
} from '../../firmware-rtl/reference/integers.js';
import { planDivision, planProduct, planRoot } from '../../firmware-rtl/units/vlp/engine/exact.js';
import { engineOf, type Engine, type Plan } from '../../firmware-rtl/units/vlp/engine/plan.js';
import { scheduledCycles } from '../../firmware-rtl/units/vlp/engine/schedule.js';
import {
  GUARD_BITS,
  planShortProduct,
  planShortQuotient,
  planShortRoot,
} from '../../firmware-rtl/units/vlp/engine/short.js';
import { VlpOperation as Code } from '../../protocol/messages.js';
import { fromDigits } from '../../protocol/packing.js';
import { Random } from '../../protocol/random.js';
import type { ArgumentRange } from '../../protocol/ranges.js';
import type { UnitInfo } from '../../protocol/unit-info.js';
import type { BadJob, FamilyDescription, Operation } from '../harness/description.js';
import { PROGRAM_OPERATIONS } from './programs.js';

const integer = (unit: UnitInfo, range?: Partial<ArgumentRange>): ArgumentRange => ({
  bits: engineOf(unit).maxOperandBits,
  ...range,
});
const factors = (unit: UnitInfo): ArgumentRange[] => [
  integer(unit, { signed: true }),
  integer(unit, { signed: true }),
];
const fraction = (unit: UnitInfo): ArgumentRange[] => [
  integer(unit, { signed: true }),
  integer(unit, { signed: true, least: 1n }),
];

function wantedBits(unit: UnitInfo): ArgumentRange {
  const most = engineOf(unit).maxOperandBits - GUARD_BITS;
  return { bits: Math.ceil(Math.log2(most + 1)), least: 1n, most: BigInt(most), countsBits: true };
}

/** What docs/vlp.md promises of the engine's own digits, before the driver finishes them. */
function allowedNumbers(
  { operation, precision, x, y }: Plan<unknown>,
  { digitBits }: Engine,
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

/** The driver's own plans, so that testing the unit tests them too. */
export const PLANNERS = {
  mul: ([a, b], engine) => planProduct(a, b, engine),
  divrem: ([a, b], engine) => {
    const plan = planDivision(a, b, engine);
    return { ...plan, finish: (...numbers) => Object.values({ ...plan.finish(...numbers) }) };
  },
  isqrt: ([a], engine) => planRoot(a, engine),
  'mul-short': ([a, b, bits], engine) => planShortProduct(a, b, Number(bits), engine),
  'div-short': ([a, b, bits], engine) => planShortQuotient(a, b, Number(bits), engine),
  'sqrt-short': ([a, bits], engine) => planShortRoot(a, Number(bits), engine),
} satisfies Record<string, (args: readonly bigint[], engine: Engine) => Plan<bigint | bigint[]>>;

function layoutOf(op: keyof typeof PLANNERS): Operation['layout'] {
  return (args, unit) => {
    const engine = engineOf(unit);
    const plan = PLANNERS[op](args, engine);
    return {
      ...plan,
      allowed: (first) => allowedNumbers(plan, engine, first),
      maxCycles: scheduledCycles(plan, engine),
      exactCycles: true,
    };
  };
}

/** Roots and divisors of many lengths, for the cases whose remainder is at an end of its range. */
function samples(unit: UnitInfo): bigint[] {
  const random = new Random('vlp corners');
  const most = Math.min(1024, engineOf(unit).maxOperandBits / 2 - 1);
  return Array.from({ length: 12 }, (_, index) =>
    random.integer(1 + Math.floor(((most - 1) * index) / 11)),
  );
}

const allOnes = (unit: UnitInfo): bigint => (1n << BigInt(engineOf(unit).maxOperandBits)) - 1n;
const STEPS = [-1n, 0n, 1n];

export const VLP = {
  name: 'vlp',
  signedDigits: true,
  operations: {
    mul: {
      code: Code.VLP_MULTIPLY,
      args: factors,
      reference: (a, b) => a * b,
      onlineDelay: 0,
      layout: layoutOf('mul'),
      corners: (unit) => [[allOnes(unit), -allOnes(unit)]],
    },
    divrem: {
      code: Code.VLP_DIVIDE_EXACT,
      args: fraction,
      reference: (a, b) => Object.values(referenceDivrem(a, b)),
      onlineDelay: 2,
      layout: layoutOf('divrem'),
      corners: (unit) => [
        [allOnes(unit), allOnes(unit) - 1n],
        [allOnes(unit), 3n],
        ...samples(unit).flatMap((divisor, index, all) =>
          STEPS.map((step) => [divisor * (all.at(-index) ?? 1n) + step, divisor]),
        ),
      ],
    },
    isqrt: {
      code: Code.VLP_ROOT_EXACT,
      args: (unit) => [integer(unit)],
      reference: referenceIsqrt,
      onlineDelay: 2,
      layout: layoutOf('isqrt'),
      corners: (unit) => [
        [allOnes(unit)],
        ...samples(unit).flatMap((root) => STEPS.map((step) => [root * root + step])),
      ],
    },
    'mul-short': {
      code: Code.VLP_MULTIPLY,
      args: (unit) => [...factors(unit), wantedBits(unit)],
      reference: (a, b, bits) => leadingProduct(a, b, Number(bits)),
      errorBound: 1n,
      layout: layoutOf('mul-short'),
    },
    'div-short': {
      code: Code.VLP_DIVIDE_SHORT,
      args: (unit) => [...fraction(unit), wantedBits(unit)],
      reference: (a, b, bits) => leadingQuotient(a, b, Number(bits)),
      errorBound: 1n,
      layout: layoutOf('div-short'),
    },
    'sqrt-short': {
      code: Code.VLP_ROOT_SHORT,
      args: (unit) => [integer(unit, { least: 1n }), wantedBits(unit)],
      reference: (a, bits) => leadingRoot(a, Number(bits)),
      errorBound: 1n,
      layout: layoutOf('sqrt-short'),
    },
    ...PROGRAM_OPERATIONS,
  },
  badJobs,
} satisfies FamilyDescription;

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
