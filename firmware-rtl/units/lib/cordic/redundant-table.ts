import { GAIN_GUARD_BITS, inverseGainFactors, stepAngle } from './constants.js';
import type { CordicDesign } from './design.js';
import { Sends } from './package.js';
import { lastHeadIndex } from './schedule.js';
import { flag, stepTable, type Column, type Row } from './table.js';

function columnsOf({ iterations, guardBits, shiftBits }: CordicDesign) {
  const shift = (meaning: string): Column => ({ bits: shiftBits, meaning });
  const angle = (meaning: string): Column => ({ bits: 1 + iterations + guardBits, meaning });
  return {
    shared: {
      iterates: flag('High if the row runs an iteration.'),
      allows_zero: flag("High if this iteration's sigma may be 0."),
      updates_x: flag('High if this iteration updates X. In the tail, X is constant.'),
      x_shift: shift('This iteration adds sigma * 2^-x_shift * W to X.'),
      converts: flag('High if the previous sigma is in the tail, and is converted on the fly.'),
      adds_tail: flag('High once the whole tail is converted, to add it to z.'),
      sends: {
        bits: 2,
        meaning: 'The kind of step that the row sends to the rotators.',
        symbols: Object.keys(Sends).map((kind) => `lh_cordic::Sends${kind}`),
      },
      shift: shift('The shift of the step that the row sends.'),
      last: flag('High in the row that sends the last step.'),
      scaled_atan: angle('2^i * atan(2^-i) of this iteration, with one integer bit.'),
      prior_atan: angle(
        'atan(2^-i) of the previous iteration, with one integer bit; 0 in the tail.',
      ),
    },
    constant: {
      correcting: flag('High if this iteration is a correcting one.'),
      pair_first: flag('High if the previous sigma is the first of a pair for radix-4 recoding.'),
      pair_second: flag('High if the previous sigma is the second of such a pair.'),
      scales_down: flag('High if a scaling is by 1 - 2^-shift, and low if by 1 + 2^-shift.'),
    },
  };
}

type Columns = ReturnType<typeof columnsOf>;
type RedundantRow = Row<keyof Columns['shared'] | keyof Columns['constant']>;

export function redundantRows(design: CordicDesign): RedundantRow[] {
  const { schedule, iterations, guardBits } = design;
  const [head, bits] = [lastHeadIndex(iterations), iterations + guardBits];
  const rows: RedundantRow[] = [];
  const at = (row: number): RedundantRow => (rows[row] ??= {});
  for (const [row, { index, isCorrecting, allowsZero }] of schedule.entries()) {
    const updatesX = index <= head && !(isCorrecting && allowsZero);
    Object.assign(at(row), {
      ...{ iterates: true, correcting: isCorrecting, allows_zero: allowsZero, updates_x: updatesX },
      x_shift: updatesX ? 2 * index + Number(isCorrecting) : 0,
      scaled_atan: stepAngle(index, bits + index),
    });
    Object.assign(
      at(row + 1),
      index > head ? { converts: true } : { prior_atan: stepAngle(index, bits) },
    );
    if (design.angles === 'variable' || !allowsZero)
      Object.assign(at(row + 1), { sends: Sends.Sigma, shift: index });
  }
  at(schedule.length + 1).adds_tail = true;
  if (design.angles === 'constant') addTailAndScalings(design, rows, at);
  Object.assign(rows.findLast(({ sends }) => sends) ?? {}, { last: true });
  return rows;
}

/** The on-line delay of lh_tail_recoder, in pairs of digits. */
const RECODER_DELAY = 2;

/** The tail's digits are recoded in pairs, which leaves every other cycle free for a scaling. */
function addTailAndScalings(
  { schedule, iterations }: CordicDesign,
  rows: RedundantRow[],
  at: (row: number) => RedundantRow,
): void {
  const head = lastHeadIndex(iterations);
  const first = schedule.findIndex(({ allowsZero }) => allowsZero) + 1;
  // The last correcting iteration's sigma is a pair by itself, ahead of the tail's.
  const pairs = 1 + Math.ceil((iterations - 1 - head) / 2);
  for (let pair = 0; pair < pairs + RECODER_DELAY; pair++) {
    if (pair > 0) at(first + 2 * pair - 1).pair_first = true;
    const second = Object.assign(at(first + 2 * pair), { pair_second: true });
    if (pair >= RECODER_DELAY)
      Object.assign(second, { sends: Sends.Radix4, shift: head + 2 * (pair - RECODER_DELAY) });
  }

  const nonzero = schedule.filter(({ allowsZero }) => !allowsZero).map(({ index }) => index);
  for (const { shift, negative } of inverseGainFactors(nonzero, iterations + GAIN_GUARD_BITS)) {
    const free = rows.findIndex(({ sends }) => !sends);
    Object.assign(at(free < 0 ? rows.length : free), {
      sends: Sends.Scaling,
      shift,
      scales_down: negative,
    });
  }
}

export function redundantTable(
  design: CordicDesign,
): ReturnType<typeof stepTable> & { steps: number } {
  const { shared, constant } = columnsOf(design);
  const rows = redundantRows(design);
  const steps = rows.filter(({ sends }) => sends).length;
  const table = stepTable<string>(
    `${design.name}_table`,
    `The schedule of redundant CORDIC: ${design.schedule.length} iterations, which give the rotators ${steps} steps. Sigma is
     registered, so a row controls one iteration and also uses the previous iteration's sigma.`,
    design.angles === 'constant' ? { ...shared, ...constant } : shared,
    rows,
  );
  return { ...table, steps };
}
