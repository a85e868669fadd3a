const SAMPLE_MS = 10;
const SAMPLES = 5;
/** One sample this long needs no repeats. */
const LONG_SAMPLE_MS = 300;

/** Kept so that the compiler cannot drop the work being timed. */
export let lastResult: unknown;

/** Microseconds a call: the best of five samples of at least 10 ms each. */
export function timeMicroseconds(work: () => unknown): number {
  let best = Infinity;
  for (let calls = 1, samples = 0; samples < SAMPLES;) {
    const started = performance.now();
    for (let call = 0; call < calls; call++) lastResult = work();
    const elapsed = performance.now() - started;
    if (elapsed < SAMPLE_MS) {
      calls *= 2;
      continue;
    }
    best = Math.min(best, (1000 * elapsed) / calls);
    samples += elapsed > LONG_SAMPLE_MS ? SAMPLES : 1;
  }
  return best;
}
