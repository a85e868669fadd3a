// The bursts since the last reset, which a failure may need to be repeated.
import { wordsFor } from '../../../firmware-rtl/units/user/core/buffers.js';
import {
  settingBitsOf,
  type Burst,
  type BurstJob,
} from '../../../firmware-rtl/units/user/core/burst.js';
import { SinkReader } from '../../../firmware-rtl/units/user/core/outcome.js';
import type { CorePlan } from '../../../firmware-rtl/units/user/core/plan.js';
import type { Value } from '../../../firmware-rtl/units/user/core/value-types.js';

/** It keeps the jobs' words: a million live cases would cost the garbage collector a quarter of a run. */
export class History {
  #kept: (() => Burst)[] = [];

  constructor(private readonly plan: CorePlan) {}

  add(burst: Burst, job: BurstJob): void {
    if (burst.opensWithReset) this.#kept = [];
    // A bus's job does not hold the order of its reads and writes.
    this.#kept.push(this.plan.bus ? whole(burst) : packed(this.plan, burst, job));
  }

  get bursts(): Burst[] {
    return this.#kept.map((restore) => restore());
  }
}

function whole(burst: Burst): () => Burst {
  return () => burst;
}

function packed(
  plan: CorePlan,
  { cases: { length }, ...stimulus }: Burst,
  job: BurstJob,
): () => Burst {
  return () => {
    const blank = (): Record<string, Value> =>
      Object.fromEntries(Object.keys(plan.inputs).map((key) => [key, 0n]));
    const cases = Array.from({ length }, blank);
    let firstWord = wordsFor(settingBitsOf(plan));
    for (const [index, source] of plan.sources.entries()) {
      const beats = job.beats[index] ?? 0;
      const reader = new SinkReader(source, { firstWord, beats }, job);
      for (const inputs of cases) reader.read(inputs);
      firstWord += beats * wordsFor(source.bits);
    }
    return { ...stimulus, cases };
  };
}
