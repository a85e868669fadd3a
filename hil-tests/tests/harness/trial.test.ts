import { expect, it } from 'vitest';
import { runTrial } from '../../harness/trial.js';

/** A unit that answers 5 to everything. */
function trialOf(operation) {
  const connection = {
    execute: async (queue, job, reader) => (
      reader.push([5]),
      { value: reader.finish(), cycles: 1 }
    ),
  };
  const layout = () => ({ x: [1], finish: (number) => number });
  const family = { operations: { op: { args: [{ bits: 8 }], layout, ...operation } } };
  const queue = { info: { operandBits: 8, resultBits: 8 } };
  return runTrial({ connection, queue, family }, { unit: 'five', op: 'op', args: [1n] });
}

it.each([
  [{ reference: () => [undefined] }, 'must give bigints; for 0x1 it gave undefined'],
  [{ reference: () => [null] }, 'must give bigints'],
  [{ reference: () => 5 }, 'must give bigints; for 0x1 it gave number'],
  [{ reference: () => 9n, errorBound: NaN }, 'must be a bigint; got NaN'],
  [{ reference: () => 9n, errorBound: Infinity }, 'must be a bigint; got Infinity'],
])('refuses a description that no result could fail (%#)', async (operation, cause) => {
  await expect(trialOf(operation)).rejects.toThrow(cause);
});

it('takes any list of bigints from a reference, and a bound that is a finite number', async () => {
  const reference = () => BigInt64Array.of(6n);
  expect((await trialOf({ reference, errorBound: 1 })).fault).toBeUndefined();
  expect((await trialOf({ reference })).fault).toBe('it gave 0x5 but the reference gives 0x6');
});

it("leaves the verdict to a model's own judge, with the results and the arguments", async () => {
  const judge = (results, expected, args) => ({
    results,
    error: 0n,
    fault: String([results, expected, args]),
  });
  expect((await trialOf({ reference: () => 5n, judge })).fault).toBe('5,5,1');
});
