import { PLANNERS } from '../../../firmware-rtl/units/vlp/engine/codec.js';
import { VLP_MODELS } from '../../../firmware-rtl/units/vlp/engine/model.js';
import { runPlan } from '../../../host/ops/integers.js';
import { Random } from '../../../protocol/random.js';

/** Runs a mix of operations all at once, and returns the indices of the wrong ones. */
export async function wrongInBatch(driver, count, seed = 1) {
  const random = new Random(seed);
  const operations = ['mul', 'divrem', 'isqrt'];
  const verdicts = Array.from({ length: count }, async (_, index) => {
    const op = operations[index % operations.length];
    const most = index % 100 === 0 ? 5000 : 250;
    const args = Array.from({ length: op === 'isqrt' ? 1 : 2 }, () =>
      random.integer(1 + random.below(most)),
    );
    const { value } = await runPlan(driver.connection, (engine) => PLANNERS[op](args, engine));
    return String(value) === String(VLP_MODELS[op].reference(...args)) ? [] : [index];
  });
  return (await Promise.all(verdicts)).flat();
}
