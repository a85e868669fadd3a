import { STEP_CYCLES } from '../../firmware-rtl/units/vlp/engine/timing.js';
import { WORD_BITS } from '../../protocol/instructions.js';
import type { Work } from './steps.js';

/** The cycles that each instruction spends on decoding, filling the pipeline and rounding. */
const HAND_OVER_CYCLES = 60;
/** The cycles that a division or a root spends before its first digit. */
const SEED_CYCLES = 100;

/** About what the work takes on an engine of this many lanes, if no loop exits early. */
export function estimateCycles(work: readonly Work[], lanes: number): number {
  return work.reduce(
    (sum, each) => sum + each.times * (HAND_OVER_CYCLES + cyclesOf(each, lanes)),
    0,
  );
}

function cyclesOf({ op, a, b, precision }: Work, lanes: number): number {
  const [x = 0, y = 0, kept = 0] = [a, b, precision ?? 0].map((bits) =>
    Math.ceil(bits / WORD_BITS),
  );
  const share = precision === undefined ? 1 : 0.5;
  const pass = (first: number, second: number, stepCycles: number): number => {
    const steps = Math.max(first, second);
    return (
      Math.max(steps * stepCycles, (share * first * second) / lanes + steps) +
      Math.min(first, second)
    );
  };
  switch (op) {
    case 'multiply':
      return pass(x, y, STEP_CYCLES.twoProducts);
    case 'divide':
      return SEED_CYCLES + pass(kept, y, STEP_CYCLES.divide);
    case 'quotient':
    case 'remainder':
      return SEED_CYCLES + pass(Math.max(1, x - y), y, STEP_CYCLES.divide);
    case 'root':
    case 'integerRoot':
      return SEED_CYCLES + pass(kept || x / 2, kept || x / 2, STEP_CYCLES.root);
    default:
      return 2 * Math.max(x, y, kept);
  }
}

/**
 * A program's cycle budget. It is generous: a rounding in doubt runs twice, and a divisor may be
 * far shorter than its type.
 */
export function cycleLimit(work: readonly Work[], lanes: number): number {
  const square = work.map((each) => ({
    ...each,
    op: 'multiply' as const,
    a: Math.max(each.a, each.b, each.precision ?? 0),
    b: Math.max(each.a, each.b, each.precision ?? 0),
  }));
  return 10_000 + 8 * estimateCycles(square, lanes);
}
