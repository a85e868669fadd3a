import { VlpOperation as Code } from '../../../../protocol/messages.js';
import type { ArgumentRange } from '../../../../protocol/ranges.js';
import type { UnitInfo } from '../../../../protocol/unit-info.js';
import type { Codec, OperationCodec } from '../../lib/operation.js';
import { planDivision, planProduct, planRoot } from './codec/exact.js';
import { engineOf, planCycleBound, type Engine, type Plan } from './codec/plan.js';
import { GUARD_BITS, planShortProduct, planShortQuotient, planShortRoot } from './codec/short.js';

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

const operation = (
  op: keyof typeof PLANNERS,
  code: number,
  args: OperationCodec['args'],
): OperationCodec => ({
  code,
  args,
  layout: (values, unit) => {
    const engine = engineOf(unit);
    const plan = PLANNERS[op](values, engine);
    return {
      ...plan,
      maxCycles: planCycleBound(plan, engine),
    };
  },
});

export default {
  serves: ({ family }) => family === 'vlp',
  signedDigits: true,
  operations: () => ({
    mul: operation('mul', Code.VLP_MULTIPLY, factors),
    divrem: operation('divrem', Code.VLP_DIVIDE_EXACT, fraction),
    isqrt: operation('isqrt', Code.VLP_ROOT_EXACT, (unit) => [integer(unit)]),
    'mul-short': operation('mul-short', Code.VLP_MULTIPLY, (unit) => [
      ...factors(unit),
      wantedBits(unit),
    ]),
    'div-short': operation('div-short', Code.VLP_DIVIDE_SHORT, (unit) => [
      ...fraction(unit),
      wantedBits(unit),
    ]),
    'sqrt-short': operation('sqrt-short', Code.VLP_ROOT_SHORT, (unit) => [
      integer(unit, { least: 1n }),
      wantedBits(unit),
    ]),
  }),
} satisfies Codec;
