// Turns a core's fault into a short scenario, a replay file and a message.
import type { Burst } from '../../../firmware-rtl/units/user/core/burst.js';
import type { CorePlan } from '../../../firmware-rtl/units/user/core/plan.js';
import type { Values } from '../../../firmware-rtl/units/user/core/value-types.js';
import type { CoreFailure, Failure } from '../records.js';
import type { Rig } from '../rig.js';
import { saveFailure } from '../save-failure.js';
import { savedScenario } from './saved-scenario.js';
import { locatedFault, type ScenarioFault } from './scenario.js';
import { showCase } from './show-case.js';
import { shrinkScenario } from './shrink.js';
import { stimulusWords } from './stimulus.js';

/** The length of one of the bench's cycles in a waveform. */
const CYCLE_NS = 10;
const MAX_SHOWN_CASES = 4;
const LONG_RESET_CYCLES = 16;

export async function explainCore(
  rig: Rig,
  failure: CoreFailure,
  folder: string,
): Promise<Failure> {
  const { plan, bursts, caseCycles } = failure;
  const unitHash = rig.driver.info.units.find(({ name }) => name === plan.name)?.rtlHash ?? '';
  let first: ScenarioFault | undefined;
  for (const kept of new Set([1, 8, Infinity].map((count) => Math.min(count, bursts.length))))
    first ??= await locatedFault(rig, plan, bursts.slice(-kept));
  const found = first && (await shrinkScenario(rig, plan, first, caseCycles));
  const lines = found
    ? [...faultLines(plan, found), ...(await resetAdvice(rig, plan, found))]
    : [
        `${plan.name}: ${failure.fault}`,
        'it did not fail again from a reset, so the replay holds every case since the last one',
      ];
  const { replayFile, advice } = await saveFailure(rig, folder, {
    unitHash,
    fault: found ? placedText(found) : failure.fault,
    cases: [],
    core: savedScenario(plan, found?.bursts ?? bursts),
  });
  return { op: plan.name, message: [...lines, advice].join('\n  '), replayFile };
}

const cycleText = (cycle: number): string =>
  `cycle ${cycle} (${CYCLE_NS * cycle} ns in the waveform)`;

/** The fault and its cycle, in one line. */
export function placedText({ text, cycle, isHang }: ScenarioFault): string {
  return cycle === undefined ? text : `${text}, ${isHang ? 'from' : 'at'} ${cycleText(cycle)}`;
}

function faultLines(plan: CorePlan, fault: ScenarioFault): string[] {
  const { bursts, cycle, isHang } = fault;
  const last = bursts.at(-1) as Burst;
  const cases = bursts.flatMap((burst) => burst.cases);
  const index = cases.length - last.cases.length + (fault.caseIndex ?? last.cases.length - 1);
  const show = (inputs: Values | undefined): string =>
    inputs ? showCase(plan, inputs) : 'no input';
  const others =
    cases.length > MAX_SHOWN_CASES
      ? []
      : cases.flatMap((inputs, at) => (at === index ? [] : `case ${at + 1}: ${show(inputs)}`));
  const hasReset = bursts.some(({ reset }) => reset);
  const words = [...stimulusWords(plan, last), ...(hasReset ? ['a reset in mid-flight'] : [])];
  const context = [
    ...(cycle === undefined ? [] : [`${isHang ? 'from' : 'at'} ${cycleText(cycle)}`]),
    ...(cases.length > 1 && fault.caseIndex !== undefined
      ? [`in case ${index + 1} of ${cases.length}`]
      : []),
    ...(cases.length > 1 && fault.caseIndex === undefined
      ? [`in one of ${cases.length} cases`]
      : []),
    ...(words.length > 0 ? [`with ${words.join(' and ')}`] : []),
  ];
  return [`${plan.name}: ${show(cases[index])}`, fault.text, context.join(', '), ...others].filter(
    Boolean,
  );
}

/** A core that is sound may still need a longer reset than it was given. */
async function resetAdvice(rig: Rig, plan: CorePlan, { bursts }: ScenarioFault): Promise<string[]> {
  const cycles = LONG_RESET_CYCLES + (plan.resetCycles ?? 0);
  const longer = bursts.map((burst) => ({
    ...burst,
    reset: burst.reset && { ...burst.reset, cycles },
  }));
  const shortest = Math.min(...bursts.map(({ reset }) => reset?.cycles ?? Infinity));
  if (shortest === Infinity || (await locatedFault(rig, plan, longer))) return [];
  return [
    `it passes if that reset lasts ${cycles} cycles, not ${shortest}; if the core may need so long, give its reset the cycles`,
  ];
}
