import { designVlp } from '../../firmware-rtl/units/vlp/design.js';
import { STEP_CYCLES } from '../../firmware-rtl/units/vlp/sequencer.js';
import { VlpOperation as Code } from '../../protocol/messages.js';
import type { Engine, Plan } from './plan.js';

/** Planning and checking a job, before its first step. */
const START_CYCLES = 5;
/** From the last step's start until its digit has left: a chosen digit, or a recoded column. */
const END_CYCLES = { rootDigit: 5, quotientDigit: 8, column: 16 };

/** The cycles that the engine's fixed schedule gives a job. */
export function scheduledCycles(
  { operation, precision, x, y }: Plan<unknown>,
  engine: Engine,
): number {
  const { digitBits, lanes, maxOperandBits } = engine;
  const { guardDigits, selection } = designVlp({
    digitBits,
    lanes,
    rows: maxOperandBits / digitBits / lanes,
  });
  const multiplies = operation === Code.VLP_MULTIPLY;
  const isRoot = operation === Code.VLP_ROOT_EXACT || operation === Code.VLP_ROOT_SHORT;
  const exact = operation === Code.VLP_ROOT_EXACT || operation === Code.VLP_DIVIDE_EXACT;
  const aLength = multiplies ? x.length : isRoot ? precision : precision + 2;
  const bLength = isRoot ? precision : y.length;
  const columns = multiplies ? precision : exact ? aLength + bLength : aLength;
  const scaleCycles = selection.scaleBits + 6;

  let cycles = START_CYCLES + (isRoot ? 2 + 2 * digitBits + 1 + scaleCycles : 0);
  for (let step = 1; step < columns; step++) {
    const products = Number(step <= aLength) + Number(step <= bLength);
    const width = Math.min(step, aLength, bLength, columns - step + guardDigits);
    const lastOfTwo = step === Math.min(aLength, bLength);
    const least =
      products === 0
        ? 1
        : isRoot
          ? STEP_CYCLES.root
          : lastOfTwo
            ? STEP_CYCLES.lastTwoProducts
            : !multiplies && step <= aLength
              ? STEP_CYCLES.divide
              : products === 2
                ? STEP_CYCLES.twoProducts
                : STEP_CYCLES.oneProduct;
    const seeding = !multiplies && !isRoot && step === 2 ? scaleCycles : 0;
    cycles += Math.max(least, seeding, products * (Math.floor(width / lanes) + 1));
  }
  const endsWithTwoProducts = columns <= Math.min(aLength, bLength);
  return (
    cycles +
    (multiplies || exact
      ? END_CYCLES.column + Number(endsWithTwoProducts)
      : END_CYCLES[isRoot ? 'rootDigit' : 'quotientDigit'])
  );
}
