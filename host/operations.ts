import { referenceDivrem, referenceIsqrt } from './reference/integers.js';
import { planDivision, planProduct, planRoot } from './vlp/exact.js';
import type { Engine, Plan } from './vlp/plan.js';

/** An operation as case files and benchmarks name it: integers in, integers out. */
export interface Operation {
  readonly arity: number;
  readonly results: number;
  plan(args: readonly bigint[], engine: Engine): Plan<bigint[]>;
  reference(args: readonly bigint[]): bigint[];
}

function listed<T>(plan: Plan<T>, list: (value: T) => bigint[]): Plan<bigint[]> {
  return { ...plan, finish: (...numbers) => list(plan.finish(...numbers)) };
}

export const OPERATIONS = {
  mul: {
    arity: 2,
    results: 1,
    plan: ([a, b], engine) => listed(planProduct(a, b, engine), (product) => [product]),
    reference: ([a = 0n, b = 0n]) => [a * b],
  },
  divrem: {
    arity: 2,
    results: 2,
    plan: ([a, b], engine) =>
      listed(planDivision(a, b, engine), ({ quotient, remainder }) => [quotient, remainder]),
    reference: ([a = 0n, b = 0n]) => Object.values(referenceDivrem(a, b)),
  },
  isqrt: {
    arity: 1,
    results: 1,
    plan: ([a], engine) => listed(planRoot(a, engine), (root) => [root]),
    reference: ([a = 0n]) => [referenceIsqrt(a)],
  },
} as const satisfies Record<string, Operation>;

export function findOperation(name: string): Operation | undefined {
  return Object.hasOwn(OPERATIONS, name) ? OPERATIONS[name as keyof typeof OPERATIONS] : undefined;
}
