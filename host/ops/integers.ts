import { referenceDivrem, referenceIsqrt } from '../../firmware-rtl/reference/integers.js';
import {
  planDivision,
  planProduct,
  planRoot,
} from '../../firmware-rtl/units/vlp/engine/codec/exact.js';
import {
  divisorOperand,
  engineOf,
  operand,
  planCycleBound,
  radicandOperand,
  type Engine,
  type Planner,
} from '../../firmware-rtl/units/vlp/engine/codec/plan.js';
import type { QuotientAndRemainder } from '../../firmware-rtl/units/vlp/engine/codec/quotient.js';
import { ResultReader } from '../../firmware-rtl/units/vlp/engine/codec/result-reader.js';
import type { CallOptions } from '../connection/abort.js';
import type { Connection } from '../connection/connection.js';
import type { JobCost, Measured } from '../connection/job.js';
import type { Work } from '../program/steps.js';
import type { Cost, Op } from './op.js';

/** Runs one job on the least busy VLP engine. */
export async function runPlan<T>(
  connection: Connection,
  planner: Planner<T>,
  options?: CallOptions,
  unit = connection.unit('vlp'),
): Promise<Measured<T> & JobCost> {
  if (connection.failure) throw connection.failure;
  const engine = engineOf(unit.info);
  const plan = planner(engine);
  const maxCycles = planCycleBound(plan, engine);
  return connection.execute(
    unit,
    { ...plan, maxCycles },
    new ResultReader(plan, engine.digitBits),
    options,
  );
}

/** The host checks arguments as a device does, but has no limit on their length. */
export const UNBOUNDED_ENGINE: Engine = { digitBits: 32, lanes: 1, maxOperandBits: Infinity };

function single(op: Work['op'], a: number, b: number, resultBits: number): Cost {
  return { work: [{ op, a, b, times: 1 }], linkBits: a + b + resultBits };
}

export function mulOp(a: bigint, b: bigint): Op<bigint> {
  return {
    name: 'mul',
    onDevice: (connection, options) =>
      runPlan(connection, (engine) => planProduct(a, b, engine), options),
    onHost: () => a * b,
    cost: () => {
      const first = operand('first factor', a, UNBOUNDED_ENGINE).bits;
      const second = operand('second factor', b, UNBOUNDED_ENGINE).bits;
      return single('multiply', first, second, first + second);
    },
  };
}

export function divremOp(a: bigint, b: bigint): Op<QuotientAndRemainder> {
  return {
    name: 'divrem',
    onDevice: (connection, options) =>
      runPlan(connection, (engine) => planDivision(a, b, engine), options),
    onHost: () => referenceDivrem(a, b),
    cost: () => {
      const { bits } = operand('dividend', a, UNBOUNDED_ENGINE);
      return single('remainder', bits, divisorOperand(b, UNBOUNDED_ENGINE).bits, bits);
    },
  };
}

export function isqrtOp(a: bigint): Op<bigint> {
  return {
    name: 'isqrt',
    onDevice: (connection, options) =>
      runPlan(connection, (engine) => planRoot(a, engine), options),
    onHost: () => referenceIsqrt(a),
    cost: () => {
      const { bits } = radicandOperand(a, UNBOUNDED_ENGINE);
      return single('integerRoot', bits, 0, bits / 2);
    },
  };
}
