// Looks for a smaller scenario that still fails: fewer bursts and cases, fewer stalls, simpler values.
import { isDeepStrictEqual } from 'node:util';
import type { Burst, Pace } from '../../../firmware-rtl/units/user/core/burst.js';
import type { CorePlan } from '../../../firmware-rtl/units/user/core/plan.js';
import type { Value, Values } from '../../../firmware-rtl/units/user/core/value-types.js';
import { LonghandError } from '../../../protocol/errors.js';
import type { Rig } from '../rig.js';
import { simplerValues } from '../values/shrink.js';
import { isAllowed, packetRoom } from './case-source.js';
import { modelOf } from './model.js';
import { faultInScenario, locatedFault, type ScenarioFault } from './scenario.js';

const MAX_TRIES = 3000;
const MAX_MS = 8000;
/** Values are simplified only in a scenario this short. */
const MAX_SIMPLIFIED_CASES = 32;
/** A fault that needs stalls may need others once its cases have changed. */
const SEEDS_TO_TRY = 4;

type Scenario = readonly Burst[];

/** The shortest scenario found that fails from a fresh connection, as a replay of it would start. */
export async function shrinkScenario(
  rig: Rig,
  plan: CorePlan,
  first: ScenarioFault,
  caseCycles = Infinity,
): Promise<ScenarioFault> {
  // State that no reset clears leaks from one try into the next. An emulator can power up for each.
  for (const powersUp of rig.powerUpSeed === undefined ? [false] : [false, true]) {
    const { bursts } = await search(rig, plan, first, caseCycles, powersUp);
    const confirmed = await locatedFault(rig, plan, bursts);
    if (confirmed) return confirmed;
  }
  return first;
}

async function search(
  rig: Rig,
  plan: CorePlan,
  first: ScenarioFault,
  caseCycles: number,
  powersUp: boolean,
): Promise<ScenarioFault> {
  const deadline = performance.now() + MAX_MS;
  // Waiting out the core's own timeout in every try would take too long. The caller checks the result.
  const timeoutCycles = Math.min(plan.timeoutCycles, Math.ceil(16 * caseCycles));
  let [best, tries] = [first, 0];
  const isOver = (): boolean => tries >= MAX_TRIES || performance.now() > deadline;
  const improve = async (candidates: Iterable<Scenario>): Promise<boolean> => {
    for (const bursts of candidates) {
      if (isOver()) return false;
      if (!canRun(plan, bursts)) continue;
      tries++;
      if (powersUp) await rig.driver.close();
      const fault = await faultInScenario(rig, plan, bursts, { timeoutCycles });
      if (!fault || (fault.isHang && !first.isHang)) continue;
      best = fault;
      return true;
    }
    return false;
  };
  const exhaust = async (candidates: () => Iterable<Scenario>): Promise<boolean> => {
    const before = best;
    while (await improve(candidates()));
    return best !== before;
  };

  for (let improved = true; improved;) {
    improved = await exhaust(() => shorter(best));
    improved = (await exhaust(() => calmer(plan, best.bursts))) || improved;
    const places = best.bursts.flatMap(({ cases }, at) =>
      cases.map((_, index) => [at, index] as const),
    );
    for (const [at, index] of places.length > MAX_SIMPLIFIED_CASES ? [] : places.reverse()) {
      // A bus keeps its addresses, since its model leans on them.
      for (const key of plan.bus ? ['data'] : Object.keys(plan.inputs))
        improved = (await exhaust(() => simpler(plan, best.bursts, at, index, key))) || improved;
    }
  }
  return best;
}

/** A reference may refuse inputs that the generator never made, and packets may outgrow the bench. */
function canRun(plan: CorePlan, bursts: Scenario): boolean {
  const model = modelOf(plan);
  try {
    return bursts.every(({ cases }) => {
      const fits = packetRoom(plan);
      return cases.every((inputs) => isAllowed(plan, inputs) && fits(inputs, model.expect(inputs)));
    });
  } catch (error) {
    if (error instanceof LonghandError) return false;
    throw error;
  }
}

/** A list less one half, then less one quarter, and so on. */
function* withoutParts<T>(list: readonly T[]): Generator<T[]> {
  for (let size = list.length >> 1; size >= 1; size >>= 1) {
    for (let start = 0; start < list.length; start += size) yield list.toSpliced(start, size);
  }
}

function isCalm({ sourcePaces = [], sinkPaces = [], enablePace = 'always' }: Burst): boolean {
  return [...sourcePaces, ...sinkPaces, enablePace].every((pace) => pace === 'always');
}

/** The burst, and then others whose stalls or reset fall elsewhere. */
function* retimed(burst: Burst): Generator<Burst> {
  yield burst;
  for (let step = 1; step < SEEDS_TO_TRY && !isCalm(burst); step++)
    yield { ...burst, seed: Math.imul(burst.seed + step, 0x9e3779b9) >>> 0 };
  const { reset } = burst;
  for (let after = 2; reset && after < reset.after; after = Math.ceil(1.5 * after))
    yield { ...burst, reset: { ...reset, after } };
}

function* shorter({ bursts, caseIndex }: ScenarioFault): Generator<Scenario> {
  for (let kept = 1; kept < bursts.length; kept *= 2) yield bursts.slice(-kept);
  const last = bursts.at(-1) as Burst;
  const end = (caseIndex ?? last.cases.length - 1) + 1;
  for (let kept = 1; kept < 2 * end; kept *= 2) {
    // The cases up to the one that failed, and those from it on, which may have overtaken it.
    for (const cases of [
      last.cases.slice(Math.max(0, end - kept), end),
      last.cases.slice(end - 1, end + kept),
    ]) {
      if (cases.length === last.cases.length) continue;
      for (const burst of retimed({ ...last, cases })) yield bursts.with(-1, burst);
    }
  }
  yield* withoutParts(bursts);
  for (const [at, burst] of [...bursts.entries()].reverse()) {
    for (const cases of withoutParts(burst.cases)) yield bursts.with(at, { ...burst, cases });
  }
}

function* calmer(plan: CorePlan, bursts: Scenario): Generator<Scenario> {
  for (const [at, burst] of bursts.entries()) {
    const { sourcePaces = [], sinkPaces = [], enablePace, waitsForValid, reset, halves } = burst;
    const eased = (paces: readonly Pace[]): Pace[][] =>
      paces.flatMap((pace, index) => (pace === 'always' ? [] : [paces.with(index, 'always')]));
    const changes: Partial<Burst>[] = [
      ...(reset ? [{ reset: undefined }] : []),
      ...(waitsForValid ? [{ waitsForValid: undefined }] : []),
      ...(enablePace ? [{ enablePace: undefined }] : []),
      ...eased(sourcePaces).map((paces) => ({ sourcePaces: paces })),
      ...eased(sinkPaces).map((paces) => ({ sinkPaces: paces })),
      ...(halves && !plan.halves ? [{ halves: undefined }] : []),
    ];
    for (const change of changes) {
      for (const each of retimed({ ...burst, ...change })) yield bursts.with(at, each);
    }
  }
}

function* simpler(
  plan: CorePlan,
  bursts: Scenario,
  at: number,
  index: number,
  key: string,
): Generator<Scenario> {
  const [burst, type] = [bursts[at], plan.inputs[key]];
  const inputs = burst?.cases[index];
  if (!burst || !inputs || !type) return;
  const withCase = (changed: Values): Scenario =>
    bursts.with(at, { ...burst, cases: burst.cases.with(index, { ...inputs, ...changed }) });
  // A fault may need two ports to be equal.
  const twins = Object.keys(inputs).filter(
    (other) => inputs[other] === inputs[key] && isDeepStrictEqual(plan.inputs[other], type),
  );
  for (const value of simplerValues(type, inputs[key] as Value)) {
    yield withCase({ [key]: value });
    if (twins.length > 1 && !plan.bus)
      yield withCase(Object.fromEntries(twins.map((twin) => [twin, value])));
  }
}
