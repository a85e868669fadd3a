// A scenario is some bursts that start from a reset. It is what is shrunk, saved and replayed.
import type { Burst, BurstOptions } from '../../../firmware-rtl/units/user/core/burst.js';
import type { CorePlan } from '../../../firmware-rtl/units/user/core/plan.js';
import { runBurst } from '../../../host/ops/core.js';
import type { Rig } from '../rig.js';
import { judgeBurst, type BurstFault } from './judge.js';
import { modelOf } from './model.js';

export interface ScenarioFault extends Partial<BurstFault> {
  readonly text: string;
  /** Counted from the scenario's start, as in its waveform. */
  readonly cycle?: number;
  /** The scenario as far as the burst that failed. */
  readonly bursts: readonly Burst[];
}

/** The scenario's first fault. A failure of the device, such as an assertion, is one too. */
export async function faultInScenario(
  rig: Rig,
  plan: CorePlan,
  bursts: readonly Burst[],
  options: BurstOptions = {},
): Promise<ScenarioFault | undefined> {
  const model = modelOf(plan);
  let [at, startsAt] = [0, 0];
  let found: BurstFault | undefined;
  const text = await rig.faultOf(async () => {
    for (; at < bursts.length; at++) {
      const burst = { ...(bursts[at] as Burst), ...(at === 0 && { opensWithReset: true }) };
      model.startBurst(burst);
      const expected = burst.cases.map((inputs) => model.expect(inputs));
      const outcome = await runBurst(rig.driver.connection, plan, burst, options);
      found = judgeBurst(plan, burst, expected, outcome, options).fault;
      if (found) return found.text;
      startsAt += outcome.cycles;
    }
    return undefined;
  });
  if (text === undefined) return undefined;
  const cycle = found?.cycle === undefined ? undefined : startsAt + found.cycle;
  return { ...found, text, cycle, bursts: bursts.slice(0, at + 1) };
}

/** As `faultInScenario`, from a fresh connection as a replay starts, and with a wrong value's cycle. */
export async function locatedFault(
  rig: Rig,
  plan: CorePlan,
  bursts: readonly Burst[],
): Promise<ScenarioFault | undefined> {
  await rig.driver.close();
  const fault = await faultInScenario(rig, plan, bursts);
  if (fault?.beat === undefined) return fault;
  await rig.driver.close();
  return (await faultInScenario(rig, plan, fault.bursts, { markedBeat: fault.beat })) ?? fault;
}
