import { rangesOf } from '../../firmware-rtl/units/lib/operation.js';
import { showValues } from '../../firmware-rtl/units/lib/verdict.js';
import { explainCore } from './cores/explain.js';
import { checkOnlineDelay } from './on-line.js';
import type { CoreFailure, Failure, UnitFailure } from './records.js';
import type { Rig } from './rig.js';
import { saveFailure } from './save-failure.js';
import { shrink } from './shrink.js';
import { layoutOf, operationOf, type TestCase } from './trial.js';

/** A fault that shows only under stalls may need other stalls once its case has changed. */
const STALL_SEEDS_TO_TRY = 3;

/** Runs the cases back to back, and returns the first fault. */
export function faultIn(
  rig: Rig,
  { cases, onlineDelay }: Omit<UnitFailure, 'fault'>,
): Promise<string | undefined> {
  return rig.faultOf(async () => {
    const [first] = cases;
    if (first && onlineDelay !== undefined)
      return checkOnlineDelay(rig.target(first.unit), first, onlineDelay);
    const trials = await Promise.all(cases.map((testCase) => rig.run(testCase)));
    return trials.find(({ fault }) => fault)?.fault;
  });
}

/** Shrinks a failure, saves it for replay, and writes its message. */
export async function explain(
  rig: Rig,
  rawFailure: UnitFailure | CoreFailure,
  folder: string,
): Promise<Failure> {
  if ('plan' in rawFailure) return explainCore(rig, rawFailure, folder);
  const original = rawFailure.cases.at(-1);
  if (!original) throw new Error('a failure has at least one case');
  const unitHash = rig.target(original.unit).queue.info.rtlHash;
  const { found, note } =
    rawFailure.onlineDelay === undefined
      ? await narrow(rig, rawFailure, original)
      : { found: rawFailure, note: undefined };
  const { op, args, stallSeed } = found.cases.at(-1) ?? original;

  const saved = await saveFailure(rig, folder, { unitHash, ...found });
  const call = `${original.unit}: ${op}(${showValues(args)})${stallSeed ? ' with stalls' : ''}`;
  const lines = [call, ...found.fault.split('; '), note, saved.advice].filter(Boolean);
  return { op, message: lines.join('\n  '), replayFile: saved.replayFile };
}

async function narrow(
  rig: Rig,
  rawFailure: UnitFailure,
  original: TestCase,
): Promise<{ found: UnitFailure; note?: string }> {
  let found = rawFailure;
  let stallSeeds = [undefined, original.stallSeed];
  const fails = async (args: readonly bigint[]): Promise<boolean> => {
    for (const stallSeed of stallSeeds) {
      const cases = [{ ...original, args, stallSeed }];
      const fault = await faultIn(rig, { cases });
      if (fault) found = { cases, fault };
      if (fault) return true;
    }
    return false;
  };

  // From a fresh connection, as a replay will start.
  await rig.driver.close();
  if (!(await fails(original.args))) {
    return {
      found,
      note: `it did not fail again by itself, so the replay holds the ${rawFailure.cases.length - 1} jobs before it too`,
    };
  }
  const needed = found.cases[0]?.stallSeed;
  stallSeeds = needed
    ? Array.from({ length: STALL_SEEDS_TO_TRY }, (_, step) => 1 + ((needed - 1 + 37 * step) % 255))
    : [undefined];
  const alone = found;
  const target = rig.target(original.unit);
  const isAllowed = (args: readonly bigint[]): boolean => {
    try {
      return Boolean(layoutOf(target, { ...original, args }));
    } catch {
      return false;
    }
  };
  const ranges = rangesOf(operationOf(target, original.op), target.queue.info);
  await shrink(original.args, ranges, async (args) => isAllowed(args) && fails(args));

  // A smaller case may have failed only for what an earlier try left behind.
  await rig.driver.close();
  if (!(await faultIn(rig, found))) return { found: alone };
  const changed = String(found.cases[0]?.args) !== String(original.args);
  return {
    found,
    note: changed ? `shrunk from ${original.op}(${showValues(original.args)})` : undefined,
  };
}
