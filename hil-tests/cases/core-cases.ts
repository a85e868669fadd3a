import type { CorePlan } from '../../firmware-rtl/units/user/core/plan.js';
import type { Value, ValueType } from '../../firmware-rtl/units/user/core/value-types.js';
import { invalidArgument } from '../../protocol/errors.js';
import { runCoreTrial } from '../harness/cores/trial.js';
import type { Rig } from '../harness/rig.js';
import { isRight } from '../harness/values/compare.js';
import { parseValue, showValue, valueText } from '../harness/values/show.js';
import { requireCount, type CaseFields, type CaseOutcome } from './case-fields.js';

/** Arguments are the inputs in the description's order, and results the outputs. */
export async function runCoreCase(
  rig: Rig,
  plan: CorePlan,
  fields: CaseFields,
): Promise<CaseOutcome> {
  if (plan.bus) {
    const advice = 'use fpga.read and fpga.write in vitest, or call in a program';
    throw invalidArgument(`${plan.name} is on a bus, which a case file cannot drive; ${advice}`);
  }
  const [inputs, outputs] = [Object.values(plan.inputs), Object.entries(plan.outputs)];
  requireCount('arguments', fields.args, inputs.length);
  requireCount('expected values', fields.expect, outputs.length);
  const args = fields.args.map((text, index) => parseValue(inputs[index] as ValueType, text));
  const expected = outputs.map(
    ([, type], index) => fields.expect && parseValue(type, fields.expect[index] ?? ''),
  );
  const {
    outputs: given,
    fault,
    cycles,
    errorBound,
    results,
  } = await runCoreTrial(rig, plan, args);
  if (results.length === 0) return { error: fault };
  const unexpected = outputs.flatMap(([key, type], index) => {
    const [got, wanted] = [given[key] as Value, expected[index]];
    return wanted === undefined || isRight(type, got, wanted, errorBound)
      ? []
      : `${key} is ${showValue(type, got)} but the case expects ${showValue(type, wanted)}`;
  });
  const result = outputs.map(([key, type]) => valueText(type, given[key] as Value));
  return { result, cycles, error: fault ?? unexpected[0] };
}
