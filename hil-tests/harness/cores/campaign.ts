// Generated cases on a core.
import { CORE_FAMILY, type CorePlan } from '../../../firmware-rtl/units/user/core/plan.js';
import { runBurst } from '../../../host/ops/core.js';
import { LonghandError } from '../../../protocol/errors.js';
import { warnOnce } from '../../../protocol/warnings.js';
import { newRecord, type CampaignOptions, type UnitRecord } from '../records.js';
import type { Rig } from '../rig.js';
import { BurstMaker, type MadeBurst } from './burst-maker.js';
import { History } from './history.js';
import { judgeBurst } from './judge.js';

/** A default run: a second or two for a small core, which leaves time to build it within five. */
const DEFAULT_CYCLES = 2_500_000;
/** What the host's work on a burst is counted as. */
const HOST_CYCLES_PER_BURST = 500;
/** A link of this speed, or any faster, has a byte counted as one cycle. */
const FULL_BYTES_PER_SECOND = 1_000_000;
/** However slow the core or the link, a default run has this many cases. */
const MIN_CASES = 32;
/** A run of a given count has at least this many bursts, so that it meets every kind of stall. */
const MIN_BURSTS = 32;
/** Bursts under way, which keeps the device busy while the host makes and judges others. */
const WINDOW = 6;
/** The bursts since the last reset are kept for a failure's sake, so a reset comes after this many words. */
const MAX_HISTORY_WORDS = 2 ** 22;

interface Sent extends MadeBurst {
  readonly outcome: ReturnType<typeof runBurst>;
}

/**
 * Runs bursts of generated cases until the first fault. Each burst depends only on the seed and on
 * the outcomes of bursts a whole window before it, so a seed repeats a run.
 */
export async function testCore(
  rig: Rig,
  plan: CorePlan,
  options: CampaignOptions,
): Promise<UnitRecord> {
  const { seed, extent, signal, onProgress } = options;
  const started = performance.now();
  await rig.recover();
  const { connection } = rig.driver;
  const cyclesPerWord = 2 * Math.max(1, FULL_BYTES_PER_SECOND / connection.bytesPerSecond);
  const record = newRecord(plan.name, plan.description.errorBound);
  const bursts = new BurstMaker(plan, seed);
  const corners = plan.description.corners?.length ?? 0;
  const longest = extent && 'cases' in extent ? Math.ceil(extent.cases / MIN_BURSTS) : Infinity;
  const underWay: Sent[] = [];
  const history = new History(plan);
  let unchecked = plan.bus ? [] : Object.keys(plan.outputs);
  let [sent, spent, historyWords] = [0, 0, 0];

  const owed = (): number => {
    if (signal?.aborted) return 0;
    if (extent && 'cases' in extent) return Math.max(extent.cases, corners) - sent;
    const goesOn = extent ? performance.now() - started < extent.ms : spent < DEFAULT_CYCLES;
    return goesOn ? Infinity : corners + MIN_CASES - sent;
  };
  const fault = await rig.faultOf(async () => {
    for (;;) {
      while (underWay.length < WINDOW && owed() > 0) {
        const opensWithReset = sent === 0 || historyWords > MAX_HISTORY_WORDS;
        if (opensWithReset) historyWords = 0;
        const { burst, expected } = bursts.next(Math.min(owed(), longest), opensWithReset);
        const outcome = runBurst(connection, plan, burst);
        // A failure of the device is met where the oldest burst is awaited.
        outcome.catch(() => undefined);
        underWay.push({ burst, expected, outcome });
        sent += burst.cases.length;
      }
      const [oldest] = underWay;
      if (!oldest) return undefined;
      const { burst, expected } = oldest;
      const outcome = await oldest.outcome;
      const verdict = judgeBurst(plan, burst, expected, outcome);
      underWay.shift();
      history.add(burst, outcome.sent);
      if (verdict.error > record.worstError) record.worstError = verdict.error;
      record.cases += verdict.fault ? verdict.fault.caseIndex + 1 : burst.cases.length;
      if (verdict.fault) return verdict.fault.text;
      unchecked = unchecked.filter((key) => expected.every(({ outputs }) => !(key in outputs)));
      // The link's busier direction sets its pace.
      const linkWords = Math.max(outcome.sent.words.length, outcome.words.length);
      historyWords += linkWords;
      spent += outcome.cycles + cyclesPerWord * linkWords + HOST_CYCLES_PER_BURST;
      bursts.learn(burst, outcome.cycles - outcome.runAt);
      onProgress?.(record.cases);
    }
  });

  if (fault !== undefined) {
    // If the device itself failed, any burst that was under way may have caused it.
    const suspects = connection.failure ? underWay.map(({ burst }) => burst) : [];
    record.cases += Number(suspects.length > 0);
    record.failed = 1;
    await rig.driver.close();
    record.failure = await options.explain({
      plan,
      bursts: [...history.bursts, ...suspects],
      fault,
      caseCycles: bursts.caseCycles ?? 0,
    });
  } else if (unchecked.length > 0 && record.cases > 0) {
    const message = `the reference of ${plan.name} gave null for ${unchecked.join(', ')} in every case (${record.cases}), so nothing checked it`;
    // A few cases may all miss the operation that has this output.
    if (!extent) throw new LonghandError('INVALID_CONFIG', message);
    warnOnce(message);
  }
  record.seconds = (performance.now() - started) / 1000;
  const { cases, failed, seconds } = record;
  return { unit: plan.name, family: CORE_FAMILY, cases, failed, seconds, operations: [record] };
}
