// The variable long-precision (VLP) engine: on-line multiply, divide and square root.
import type { UnitInfo } from '../../../../protocol/unit-info.js';
import { mapValues } from '../../lib/map-values.js';
import type { FamilyDescription, Operation } from '../../lib/operation.js';
import { describe, type Unit } from '../../lib/unit.js';
import codec from './codec.js';
import { engineOf, type Plan } from './codec/plan.js';
import model, { allowedNumbers } from './model.js';
import type { VlpConfig } from './rtl/design.js';
import { vlpEngine } from './rtl/engine.js';
import { scheduledCycles } from './schedule.js';

/** The engine's jobs are also held to the digits that the model allows, and to their exact cycles. */
function describeEngine(unit: UnitInfo): FamilyDescription {
  const family = describe(codec, model, unit);
  const operations = mapValues(family.operations, (operation): Operation => ({
    ...operation,
    layout: (args) => {
      const plan = operation.layout?.(args, unit) as Plan<bigint>;
      const allowed = (first?: bigint) => allowedNumbers(plan, unit.operandBits, first);
      const maxCycles = scheduledCycles(plan, engineOf(unit));
      return { ...plan, allowed, maxCycles, exactCycles: true };
    },
  }));
  return { ...family, operations };
}

export default { codec, hardware: vlpEngine, describe: describeEngine } satisfies Unit<VlpConfig>;
