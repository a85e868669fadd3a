// One test's accesses to a core on a bus.
import type { Burst } from '../../../firmware-rtl/units/user/core/burst.js';
import type { Access } from '../../../firmware-rtl/units/user/core/bus-ports.js';
import { breachOf } from '../../../firmware-rtl/units/user/core/breaches.js';
import { outputsOf } from '../../../firmware-rtl/units/user/core/outcome.js';
import type { CorePlan } from '../../../firmware-rtl/units/user/core/plan.js';
import type { Values } from '../../../firmware-rtl/units/user/core/value-types.js';
import { checkResponse, runBurst } from '../../../host/ops/core.js';
import { LonghandError } from '../../../protocol/errors.js';
import { RandomWords } from '../../../protocol/random-words.js';
import type { Rig } from '../rig.js';
import { FAILURE_FOLDER } from '../save-failure.js';
import { explainCore } from './explain.js';
import { randomStalls } from './stimulus.js';

/** It starts from a reset, stalls every access at random, and keeps them all for a failure's replay. */
export class BusSession {
  readonly #random;
  readonly #history: Burst[] = [];
  #turn: Promise<unknown> = Promise.resolve();
  #failure: LonghandError | undefined;

  constructor(
    private readonly rig: Rig,
    private readonly plan: CorePlan,
    seed: number,
  ) {
    this.#random = new RandomWords(`${seed} bus`);
  }

  /** Gives a read's data. Accesses run in the order of their calls. */
  async access(access: Access): Promise<bigint> {
    const [outputs = {}] = await this.#run({ cases: [access] });
    checkResponse(this.plan, access, outputs);
    return (outputs.readData ?? 0n) as bigint;
  }

  async wait(cycles: number): Promise<void> {
    await this.#run({ cases: [], drain: cycles });
  }

  #run(part: Pick<Burst, 'cases' | 'drain'>): Promise<Partial<Values>[]> {
    const work = this.#turn.then(() => this.#runNow(part));
    this.#turn = work.catch(() => undefined);
    return work;
  }

  async #runNow(part: Pick<Burst, 'cases' | 'drain'>): Promise<Partial<Values>[]> {
    // Explaining a failure resets the core, so no later access would find what the test wrote.
    if (this.#failure) throw this.#failure;
    const { rig, plan } = this;
    const opensWithReset = this.#history.length === 0 || undefined;
    const burst = { ...randomStalls(plan, this.#random), opensWithReset, ...part };
    this.#history.push(burst);
    let outputs: Partial<Values>[] = [];
    const fault = await rig.faultOf(async () => {
      const outcome = await runBurst(rig.driver.connection, plan, burst);
      outputs = outputsOf(plan, burst.cases, outcome);
      return breachOf(plan, burst, outcome)?.text;
    });
    if (fault === undefined) return outputs;
    const { message } = await explainCore(
      rig,
      { plan, bursts: this.#history, fault },
      FAILURE_FOLDER,
    );
    this.#failure = new LonghandError('CONTRACT_VIOLATION', message);
    throw this.#failure;
  }
}
