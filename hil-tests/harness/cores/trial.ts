// One case on a core, for a test or a case file.
import type { Burst } from '../../../firmware-rtl/units/user/core/burst.js';
import { checkedInputs } from '../../../firmware-rtl/units/user/core/cases.js';
import type { CorePlan } from '../../../firmware-rtl/units/user/core/plan.js';
import type { Values } from '../../../firmware-rtl/units/user/core/value-types.js';
import { integersOf, runBurst } from '../../../host/ops/core.js';
import { invalidArgument } from '../../../protocol/errors.js';
import { RandomWords } from '../../../protocol/random-words.js';
import type { Rig } from '../rig.js';
import type { Trial } from '../trial.js';
import { judgeBurst } from './judge.js';
import { modelOf } from './model.js';
import { randomStalls } from './stimulus.js';

export interface CoreTrial extends Trial {
  readonly plan: CorePlan;
  readonly burst: Burst;
  readonly inputs: Values;
  readonly outputs: Partial<Values>;
}

export async function runCoreTrial(
  rig: Rig,
  plan: CorePlan,
  given: unknown,
  stallSeed?: number,
): Promise<CoreTrial> {
  const { name, description } = plan;
  if (plan.bus)
    throw invalidArgument(`${name} is on a bus; use fpga.read and fpga.write in vitest`);
  const inputs = checkedInputs(plan, given);
  const expected = modelOf(plan).expect(inputs);
  const stimulus = stallSeed ? randomStalls(plan, new RandomWords(stallSeed)) : { seed: 1 };
  const burst = { ...stimulus, cases: [inputs] };
  const outcome = await runBurst(rig.driver.connection, plan, burst);
  const {
    outputs: [outputs = {}],
    error,
    fault,
  } = judgeBurst(plan, burst, [expected], outcome);
  const lastOutput = Math.max(...outcome.sinks.map(({ cycle }) => cycle));
  return {
    plan,
    burst,
    inputs,
    outputs,
    error,
    fault: fault?.text,
    unit: name,
    op: name,
    args: integersOf(plan.inputs, inputs),
    // Outputs that broke the handshake meet no expectation.
    results: fault && fault.beat === undefined ? [] : integersOf(plan.outputs, outputs),
    expected: integersOf(plan.outputs, { ...outputs, ...expected.outputs }),
    errorBound: description.errorBound ?? 0n,
    digits: [],
    cycles: Math.max(0, lastOutput - outcome.runAt - 1),
  };
}
