import { inverseGainFactors, stepAngle } from './constants.js';
import { GAIN_GUARD_BITS } from './conventional-angles.js';
import type { CordicDesign } from './design.js';
import { lastHeadIndex } from './schedule.js';
import { stepTable, type Column, type Row } from './table.js';

/** What a row sends to the rotators. */
export const Sends = { Nothing: 0, Digit: 1, Merged: 2, Scale: 3 } as const;

function columnsOf({ iterations, guardBits, shiftBits }: CordicDesign) {
  const flag = (meaning: string): Column => ({ bits: 1, meaning });
  const angle = (meaning: string): Column => ({ bits: iterations + guardBits + 1, meaning });
  return {
    shared: {
      turns: flag('The row is an iteration.'),
      may_rest: flag('Its digit may be zero.'),
      grows: flag('X still changes.'),
      x_shift: { bits: shiftBits, meaning: 'By W / 2^x_shift.' },
      scaled_angle: angle('2^i * atan(2^-i), which stands for X in a rotation by an angle.'),
      earlier_angle: angle('The angle of the row before. The rest is about that row, too.'),
      converts: flag('Its angle is a power of two, so its digit is converted on the fly instead.'),
      concludes: flag('Every digit is in.'),
      sends: { bits: 2, meaning: 'To the rotators: 1 its digit, 2 a merged digit, 3 a scaling.' },
      shift: { bits: shiftBits, meaning: 'The shift of what is sent.' },
      last: flag('Nothing more is sent.'),
    },
    constant: {
      repeats: flag("This row's iteration is a correcting one."),
      opens: flag('The digit is the first of two that merge.'),
      closes: flag('It is the second.'),
      shrinks: flag('The scaling is by less than 1.'),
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
  for (const [row, { index, repeats, mayRest }] of schedule.entries()) {
    const grows = index <= head && !(repeats && mayRest);
    Object.assign(at(row), {
      ...{ turns: true, repeats, may_rest: mayRest, grows },
      x_shift: grows ? 2 * index + Number(repeats) : 0,
      scaled_angle: stepAngle(index, bits + index),
    });
    Object.assign(
      at(row + 1),
      index > head ? { converts: true } : { earlier_angle: stepAngle(index, bits) },
    );
    if (design.angles === 'variable' || !mayRest)
      Object.assign(at(row + 1), { sends: Sends.Digit, shift: index });
  }
  at(schedule.length + 1).concludes = true;
  if (design.angles === 'constant') addTailAndScalings(design, rows, at);
  Object.assign(rows.findLast(({ sends }) => sends) ?? {}, { last: true });
  return rows;
}

/** The tail's digits merge in twos, which leaves every other cycle free for a scaling. */
function addTailAndScalings(
  { schedule, iterations }: CordicDesign,
  rows: RedundantRow[],
  at: (row: number) => RedundantRow,
): void {
  const head = lastHeadIndex(iterations);
  const first = schedule.findIndex(({ mayRest }) => mayRest) + 1;
  // The last correction stands alone, ahead of the pairs. A merged digit waits for two more pairs.
  const merged = 1 + Math.ceil((iterations - 1 - head) / 2);
  for (let pair = 0; pair < merged + 2; pair++) {
    if (pair > 0) at(first + 2 * pair - 1).opens = true;
    at(first + 2 * pair).closes = true;
    if (pair >= 2)
      Object.assign(at(first + 2 * pair), { sends: Sends.Merged, shift: head + 2 * (pair - 2) });
  }

  const turning = schedule.filter(({ mayRest }) => !mayRest).map(({ index }) => index);
  for (const { shift, negative } of inverseGainFactors(turning, iterations + GAIN_GUARD_BITS)) {
    const free = rows.findIndex(({ sends }) => !sends);
    Object.assign(at(free < 0 ? rows.length : free), {
      sends: Sends.Scale,
      shift,
      shrinks: negative,
    });
  }
}

export function redundantTable(design: CordicDesign): ReturnType<typeof stepTable> {
  const { shared, constant } = columnsOf(design);
  const rows = redundantRows(design);
  return stepTable<string>(
    `${design.name}_table`,
    `${design.schedule.length} iterations, and the ${rows.filter(({ sends }) => sends).length} steps that the rotators get from them.`,
    design.angles === 'constant' ? { ...shared, ...constant } : shared,
    rows,
  );
}
