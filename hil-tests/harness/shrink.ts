import { bitLength, magnitude } from '../../protocol/bits.js';
import { isInRange, type ArgumentRange } from '../../protocol/ranges.js';

const MAX_TRIES = 600;
const MAX_MS = 20_000;

/** Looks for smaller arguments that still fail: shorter first, then with fewer bits set. */
export async function shrink(
  args: readonly bigint[],
  ranges: readonly ArgumentRange[],
  fails: (args: readonly bigint[]) => Promise<boolean>,
): Promise<readonly bigint[]> {
  const deadline = performance.now() + MAX_MS;
  const tried = new Set([String(args)]);
  let smallest = args;
  for (let improved = true; improved;) {
    improved = false;
    for (const candidate of candidates(smallest)) {
      const allowed = ranges.every((range, index) => isInRange(candidate[index] ?? 0n, range));
      const key = candidate.map((value) => value.toString(16)).join();
      if (
        !allowed ||
        tried.has(key) ||
        candidate.every((value, index) => value === smallest[index])
      )
        continue;
      if (tried.add(key).size > MAX_TRIES || performance.now() > deadline) return smallest;
      if (await fails(candidate)) {
        smallest = candidate;
        improved = true;
        break;
      }
    }
  }
  return smallest;
}

function* candidates(args: readonly bigint[]): Generator<readonly bigint[]> {
  /** The change made to every argument at once, and then to each alone. */
  function* changed(change: (abs: bigint, bits: number) => bigint): Generator<readonly bigint[]> {
    const apply = (value: bigint): bigint => {
      const abs = change(magnitude(value), bitLength(magnitude(value)));
      return value < 0n ? -abs : abs;
    };
    yield args.map(apply);
    for (const [index, value] of args.entries()) yield args.with(index, apply(value));
  }

  yield args.map(magnitude);
  for (const small of [0n, 1n]) yield* changed((abs) => (abs > small ? small : abs));
  const longest = Math.max(...args.map((value) => bitLength(magnitude(value))));
  const steps = Array.from(
    { length: Math.ceil(Math.log2(longest + 1)) },
    (_, power) => 2 ** power,
  ).reverse();
  for (const step of steps) {
    yield* changed((abs, bits) => (step < bits ? abs >> BigInt(step) : abs));
    yield* changed((abs, bits) => (step < bits ? BigInt.asUintN(bits - step, abs) : abs));
  }
  for (const step of steps) {
    for (let low = 0; low < longest; low += step) {
      yield* changed((abs) => abs & ~(((1n << BigInt(step)) - 1n) << BigInt(low)));
    }
  }
}
