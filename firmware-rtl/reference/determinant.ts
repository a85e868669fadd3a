/** The exact determinant, by Bareiss's fraction-free elimination. */
export function referenceDeterminant(
  matrix: readonly (readonly bigint[])[],
  lastPivot = 1n,
): bigint {
  if (matrix.length === 0) return lastPivot;
  const pivotIndex = matrix.findIndex(([first]) => first !== 0n);
  const [pivot, ...pivotRow] = matrix[pivotIndex] ?? [];
  if (pivot === undefined) return 0n;
  const rest = matrix
    .toSpliced(pivotIndex, 1)
    .map(([first = 0n, ...row]) =>
      row.map((entry, index) => (pivot * entry - first * (pivotRow[index] ?? 0n)) / lastPivot),
    );
  return (pivotIndex % 2 ? -1n : 1n) * referenceDeterminant(rest, pivot);
}
