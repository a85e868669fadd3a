import { referenceIsqrt } from './integers.js';

const POINT = 48n;
const MAX_SWEEPS = 60;

/** The singular values of an integer matrix, largest first, by Hestenes's rotations of its rows. */
export function referenceSingularValues(matrix: readonly (readonly bigint[])[]): bigint[] {
  const rows = matrix.map((row) => row.map((entry) => entry << POINT));
  const dot = (x: readonly bigint[], y: readonly bigint[]): bigint =>
    x.reduce((sum, entry, index) => sum + entry * (y[index] ?? 0n), 0n);

  for (let sweep = 0, moved = true; moved && sweep < MAX_SWEEPS; sweep++) {
    moved = false;
    for (let second = 1; second < rows.length; second++) {
      for (let first = 0; first < second; first++) {
        const [x = [], y = []] = [rows[first], rows[second]];
        const [across, gap] = [2n * dot(x, y), dot(x, x) - dot(y, y)];
        if (across === 0n) continue;
        // The tangent of the rotation is across / along.
        const along = gap + (gap < 0n ? -1n : 1n) * referenceIsqrt(gap * gap + across * across);
        const length = referenceIsqrt((along * along + across * across) << (2n * POINT));
        const mixed = (p: readonly bigint[], q: readonly bigint[], by: bigint): bigint[] =>
          p.map((entry, index) => ((along * entry + by * (q[index] ?? 0n)) << POINT) / length);
        [rows[first], rows[second]] = [mixed(x, y, across), mixed(y, x, -across)];
        moved ||= across * across > (dot(x, x) + dot(y, y)) << POINT;
      }
    }
  }
  return rows.map((row) => referenceIsqrt(dot(row, row)) >> POINT).sort((a, b) => Number(b - a));
}
