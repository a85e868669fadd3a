import codec from './codec.js';
import model, { allowedNumbers } from './model.js';
import type { UnitInfo } from '../../../../protocol/unit-info.js';
import type { FamilyDescription, Operation } from '../../lib/operation.js';
import { describe, type Unit } from '../../lib/unit.js';
import { engineOf, type Plan } from './codec/plan.js';
import type { VlpConfig } from './rtl/design.js';
import { vlpEngine } from './rtl/engine.js';
import { scheduledCycles } from './schedule.js';

/** Also holds each job to the digits that the model allows, and to the exact cycles of its schedule. */
function describeEngine(unit: UnitInfo): FamilyDescription {
  const family = describe(codec, model, unit);
  const operations = Object.entries(family.operations).map(
    ([op, operation]): [string, Operation] => {
      const layout: Operation['layout'] = (args) => {
        const plan = operation.layout?.(args, unit) as Plan<bigint>;
        const allowed = (first?: bigint) => allowedNumbers(plan, unit.operandBits, first);
        return {
          ...plan,
          allowed,
          maxCycles: scheduledCycles(plan, engineOf(unit)),
          exactCycles: true,
        };
      };
      return [op, { ...operation, layout }];
    },
  );
  return { ...family, operations: Object.fromEntries(operations) };
}

export default { codec, hardware: vlpEngine, describe: describeEngine } satisfies Unit<VlpConfig>;
