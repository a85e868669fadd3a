import type { UnitInfo } from '../../../../protocol/unit-info.js';
import type { Codec } from '../../lib/operation.js';
import { resized } from './buffers.js';
import type { Core, CorePlan } from './plan.js';

interface CoreCodec extends Codec {
  readonly plan: CorePlan;
}

export function isCoreCodec(codec: Codec): codec is CoreCodec {
  return 'plan' in codec;
}

/** A core's plan, with the buffers that this unit of a device was built with. */
export function planOn(plan: CorePlan, { parameters }: UnitInfo): CorePlan {
  return resized(plan, parameters.bufferBeats);
}

/** What the driver needs of a core. Its jobs are bursts, which `call` makes from the plan. */
export function coreCodec({ name, plan }: Core): CoreCodec {
  return {
    plan,
    serves: (found) => found.name === name,
    operations: () => ({}),
    misfit: ({ parameters }: UnitInfo) =>
      parameters.layoutHash === plan.layoutHash
        ? undefined
        : 'was built for other ports or packet lengths than its description has',
  };
}
