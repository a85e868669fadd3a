// Makes a run's bursts: short and full ones, sized by their stalls and by what the core has been seen to take.
import { periodOf, type Burst } from '../../../firmware-rtl/units/user/core/burst.js';
import type { CorePlan } from '../../../firmware-rtl/units/user/core/plan.js';
import { RandomWords } from '../../../protocol/random-words.js';
import { capacityOf, caseSource } from './case-source.js';
import { modelOf, type Expected } from './model.js';
import { randomReset, randomStimulus, slowdownOf } from './stimulus.js';

/** A slow core's bursts are kept to about this long, so that a run has many. */
const BURST_CYCLES = 40_000;
/** A burst spends about this long in stalls at most. Otherwise the slowest paces would fill a run. */
const STALLED_CYCLES = 1024;

/** Two in three of the first bursts are short, to try many stalls and resets soon. Later, one in three is. */
const EARLY_BURSTS = 256;

export interface MadeBurst {
  readonly burst: Burst;
  readonly expected: readonly Expected[];
}

export class BurstMaker {
  readonly #random;
  readonly #model;
  readonly #take;
  readonly #capacity;
  #made = 0;
  #seen = { cases: 0, cycles: 0 };

  constructor(
    private readonly plan: CorePlan,
    seed: number,
  ) {
    this.#random = new RandomWords(`${seed} bursts`);
    this.#model = modelOf(plan);
    this.#take = caseSource(plan, this.#model, seed);
    this.#capacity = capacityOf(plan);
  }

  /** What a case has taken on average, once any has run. */
  get caseCycles(): number | undefined {
    const { cases, cycles } = this.#seen;
    return cases > 0 ? Math.max(1, cycles / cases) : undefined;
  }

  /** `cycles` runs from the burst's first input to its end. */
  learn(burst: Burst, cycles: number): void {
    this.#seen.cases += burst.cases.length;
    this.#seen.cycles += cycles - periodOf(this.plan, burst) * (burst.drain ?? 0);
  }

  next(most: number, opensWithReset: boolean): MadeBurst {
    const random = this.#random;
    const stalls = randomStimulus(this.plan, random);
    const caseCycles = this.caseCycles ?? BURST_CYCLES;
    const isShort = random.below(3) < (this.#made < EARLY_BURSTS ? 2 : 1);
    const count = Math.min(
      most,
      this.#capacity,
      isShort ? 1 + random.below(random.pick([4, 40])) : Infinity,
      Math.ceil(BURST_CYCLES / caseCycles),
      Math.ceil(STALLED_CYCLES / (slowdownOf(stalls) - 1)),
    );
    // Spells with resets alternate with ever longer ones without, for faults that take long to build up.
    const isStormy = Math.clz32(++this.#made % 4096) % 2 === 0;
    const interrupts = isStormy && this.caseCycles !== undefined && random.below(4) > 0;
    const within = caseCycles * Math.min(count, random.pick([1, 2, 8, count])) + 8;
    const stimulus = {
      ...stalls,
      reset: interrupts ? randomReset(this.plan, random, within) : undefined,
      opensWithReset: opensWithReset || undefined,
    };
    this.#model.startBurst(stimulus);
    const { cases, expected } = this.#take(count);
    return { burst: { ...stimulus, cases }, expected };
  }
}
