import { OPERATIONS } from '../../host/operations.js';
import { Random } from '../cases/random.js';

/** Runs a mix of operations all at once, and returns the indices of the wrong ones. */
export async function wrongInBatch(driver, count, seed = 1) {
  const random = new Random(seed);
  const operations = Object.values(OPERATIONS);
  const verdicts = Array.from({ length: count }, async (_, index) => {
    const operation = operations[index % operations.length];
    const most = index % 100 === 0 ? 5000 : 250;
    const args = Array.from({ length: operation.arity }, () =>
      random.integer(1 + random.below(most)),
    );
    const { value } = await driver.run((engine) => operation.plan(args, engine));
    return String(value) === String(operation.reference(args)) ? [] : [index];
  });
  return (await Promise.all(verdicts)).flat();
}
