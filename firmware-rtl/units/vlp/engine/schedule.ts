import { VlpOperation as Code } from '../../../../protocol/messages.js';
import type { Engine } from './codec/plan.js';
import { designVlp } from './rtl/design.js';
import { STEP_CYCLES } from './timing.js';

/** The cycles spent planning and checking a job, before its first step. */
const START_CYCLES = 5;
/** Cycles from the last step's start until its digit, selected or recoded, has left. */
const END_CYCLES = { firstRowRootDigit: 5, rootDigit: 7, quotientDigit: 8, column: 16 };

/** All that a job's time depends on. */
interface JobShape {
  readonly operation: Code;
  readonly precision: number;
  readonly x: { readonly length: number };
  readonly y: { readonly length: number };
}

interface ScheduledStep {
  /**
   * Cycles until the next step starts, or the last digit leaves. Step 1 includes the job's start.
   */
  readonly cycles: number;
  /** The step's cycles in which the lanes multiply. */
  readonly sweepCycles: number;
  /** Digit products that count. The lanes past a vector's end multiply zeros. */
  readonly products: number;
}

/** The engine's fixed schedule for a job: a step for each column. */
export function scheduleOf(
  { operation, precision, x, y }: JobShape,
  engine: Engine,
): ScheduledStep[] {
  const { digitBits, lanes, maxOperandBits } = engine;
  const rows = maxOperandBits / digitBits / lanes;
  const { guardDigits, selection } = designVlp({ digitBits, lanes, rows });
  const multiplies = operation === Code.VLP_MULTIPLY;
  const isRoot = operation === Code.VLP_ROOT_EXACT || operation === Code.VLP_ROOT_SHORT;
  const exact = operation === Code.VLP_ROOT_EXACT || operation === Code.VLP_DIVIDE_EXACT;
  const aLength = multiplies ? x.length : isRoot ? precision : precision + 2;
  const bLength = isRoot ? precision : y.length;
  const columns = multiplies ? precision : exact ? aLength + bLength : aLength;
  const scaleCycles = selection.scaleBits + 6;
  const start = START_CYCLES + (isRoot ? 2 + 2 * digitBits + 1 + scaleCycles : 0);

  const minCycles = (step: number, vectors: number): number => {
    if (vectors === 0) return 1;
    if (isRoot) return step < lanes ? STEP_CYCLES.firstRowOfRoot : STEP_CYCLES.root;
    if (!multiplies && step === 2) return scaleCycles;
    if (step === Math.min(aLength, bLength)) return STEP_CYCLES.lastTwoProducts;
    if (!multiplies && step <= aLength) return STEP_CYCLES.divide;
    return vectors === 2 ? STEP_CYCLES.twoProducts : STEP_CYCLES.oneProduct;
  };
  const endCycles = (vectors: number): number => {
    if (multiplies || exact) return END_CYCLES.column + Number(vectors === 2);
    if (!isRoot) return END_CYCLES.quotientDigit;
    return precision > lanes ? END_CYCLES.rootDigit : END_CYCLES.firstRowRootDigit;
  };

  return Array.from({ length: columns }, (_, index) => {
    const step = index + 1;
    const vectors = Number(step <= aLength) + Number(step <= bLength);
    const width = Math.min(step, aLength, bLength, columns - step + guardDigits);
    const sweepCycles = vectors * (Math.floor(width / lanes) + 1);
    const cycles =
      step < columns ? Math.max(minCycles(step, vectors), sweepCycles) : endCycles(vectors);
    return { cycles: cycles + (step === 1 ? start : 0), sweepCycles, products: vectors * width };
  });
}

export function scheduledCycles(job: JobShape, engine: Engine): number {
  return scheduleOf(job, engine).reduce((sum, { cycles }) => sum + cycles, 0);
}
