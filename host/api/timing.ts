/** One sample this long needs no repeats. */
const LONG_SAMPLE_MS = 300;

/**
 * Microseconds a call, as the best of `samples` of at least `sampleMs` each; and a call's result.
 *
 * V8 moves arithmetic on unchanging values out of a loop, and drops results that nobody reads. So
 * calls take `operand` from alternate slots, which V8 cannot know to be equal, and leave their results
 * there. `work` must reach every number that it uses through its argument.
 */
export function timeCalls<Operand, Result>(
  work: (operand: Operand) => Result,
  operand: Operand,
  { samples, sampleMs } = { samples: 5, sampleMs: 10 },
): { microseconds: number; result: Result } {
  const operands = [operand, operand];
  const results: Result[] = [];
  let microseconds = Infinity;
  for (let calls = 1, taken = 0; taken < samples;) {
    const started = performance.now();
    for (let call = 0; call < calls; call++)
      results[call & 1] = work(operands[call & 1] as Operand);
    const elapsed = performance.now() - started;
    if (elapsed < sampleMs) {
      calls *= 2;
      continue;
    }
    microseconds = Math.min(microseconds, (1000 * elapsed) / calls);
    taken += elapsed > LONG_SAMPLE_MS ? samples : 1;
  }
  return { microseconds, result: results[0] as Result };
}
