import { picked, transpose, type ExactMatrix } from './dyadic.js';
import { equilibrated, rowScalings, spreadOf } from './equilibration.js';
import { at, columnsOf, tabulate } from './matrix.js';
import type { MemoryLease, Words } from './memory-lease.js';
import { indexOfMax, pivotedQr } from './pivoted-qr.js';
import { triangularise } from './row-rotations.js';

/** As many independent rows and columns as a matrix's rank, and the scales that show them to be so. */
interface Skeleton {
  readonly rows: number[];
  readonly columns: number[];
  readonly rowExponents: number[];
  readonly columnExponents: number[];
}

type Candidate = Omit<Skeleton, 'rows'> & { readonly margin: number };

/** A last pivot this many times the tolerance stands clear of the noise. */
const GAP = 2 ** 12;

/**
 * A column of the triangle that is within `tolerance` of the others' span, if there is one. R's
 * diagonal alone can hide it, so this back-substitutes as LINPACK's condition estimator does.
 */
export function dependentColumn(
  lease: MemoryLease,
  triangle: Words,
  tolerance: number,
): number | undefined {
  const r = triangle.map((row) => row.map((word) => lease.number(word)));
  const probe = r.map(() => 0);
  for (let row = r.length - 1; row >= 0; row--) {
    const sum = probe.reduce((total, entry, column) => total + entry * at(r, row, column), 0);
    const entry = ((sum > 0 ? -1 : 1) - sum) / at(r, row, row);
    if (Math.abs(entry) * tolerance >= 1) return row;
    probe[row] = entry;
  }
  return undefined;
}

/** The triangular factor R of a QR factorisation. It overwrites `words`. */
export async function triangleOf(lease: MemoryLease, words: Words): Promise<Words> {
  await triangularise(lease, words);
  return words.slice(0, columnsOf(words));
}

/**
 * Scaling cannot raise the true rank, so the scaling that shows the highest is believed. But where
 * the pivots fade into the tolerance with no gap, the plainest scaling keeps the best fit.
 */
export async function skeletonOf(
  lease: MemoryLease,
  matrix: ExactMatrix,
  tolerance: number,
): Promise<Skeleton> {
  const countNonzero = (vectors: ExactMatrix): number =>
    vectors.filter((vector) => vector.some(([mantissa]) => mantissa !== 0n)).length;
  const maxRank = Math.min(countNonzero(matrix), countNonzero(transpose(matrix)));
  const ample = Math.cbrt(tolerance);

  let clear: Candidate = { columns: [], rowExponents: [], columnExponents: [], margin: 0 };
  const fading: Candidate[] = [];
  for (const rowExponents of rowScalings(matrix)) {
    const { words, columnExponents } = equilibrated(lease, matrix, rowExponents);
    const { columns, margin } = await independentColumns(lease, words, tolerance);
    const candidate = { rowExponents, columnExponents, columns, margin };
    const gain = columns.length - clear.columns.length;
    if (margin < GAP * tolerance) fading.push(candidate);
    else if (gain > 0 || (gain === 0 && clear.margin < Math.min(margin, ample))) clear = candidate;
    if (clear.columns.length === maxRank && clear.margin >= ample) break;
  }
  fading.sort((x, y) => spreadOf(x.rowExponents) - spreadOf(y.rowExponents));
  const best = fading.find(({ columns }) => columns.length > clear.columns.length) ?? clear;

  const { words } = equilibrated(lease, matrix, best.rowExponents);
  const rank = best.columns.length;
  // A row may be longer than a word holds, by the root of the rank.
  const headroom = BigInt(Math.ceil(Math.log2(rank + 1) / 2));
  const across = tabulate(
    rank,
    matrix.length,
    (place, row) => (words[row]?.[best.columns[place] ?? 0] ?? 0n) >> headroom,
  );
  return { ...best, rows: (await pivotedQr(lease, across, indexOfMax)).pivots };
}

/** `margin` is the distance of the last pivot from the span of those before it. */
async function independentColumns(
  lease: MemoryLease,
  words: Words,
  tolerance: number,
): Promise<{ columns: number[]; margin: number }> {
  const short = words.length > columnsOf(words) ? await triangleOf(lease, words) : words;
  const barred = new Set<number>();
  for (;;) {
    let margin = 1;
    const { r, pivots } = await pivotedQr(lease, short, (remainders) => {
      const norms = remainders.map((norm, column) => (barred.has(column) ? 0 : norm));
      const pivot = indexOfMax(norms);
      const norm = norms[pivot] ?? 0;
      if (norm <= tolerance) return undefined;
      margin = norm;
      return pivot;
    });
    const triangle = r.map((row) => picked(row, pivots));
    const hidden = dependentColumn(lease, triangle, tolerance);
    if (hidden === undefined) return { columns: pivots, margin };
    barred.add(pivots[hidden] ?? 0);
  }
}
