import type { Access } from '../../../firmware-rtl/units/user/core/bus-ports.js';
import type { CorePlan } from '../../../firmware-rtl/units/user/core/plan.js';
import type { Values, ValueTypes } from '../../../firmware-rtl/units/user/core/value-types.js';
import { showAccess } from '../../../host/ops/core.js';
import { showValue } from '../values/show.js';

export function showPorts(types: ValueTypes, values: Partial<Values>): string {
  return Object.entries(types)
    .flatMap(([key, type]) => {
      const value = values[key];
      return value === undefined ? [] : `${key} = ${showValue(type, value)}`;
    })
    .join(', ');
}

export function showCase(plan: CorePlan, inputs: Values): string {
  return plan.bus ? showAccess(inputs as Access, plan) : showPorts(plan.inputs, inputs);
}
