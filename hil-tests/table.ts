/** Columns of text: the first aligned left, the others right. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const width = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows
    .map((row) =>
      row.map((cell, column) =>
        column === 0 ? cell.padEnd(width(0)) : cell.padStart(width(column)),
      ),
    )
    .map((cells) => `  ${cells.join('  ')}`)
    .join('\n');
}

/** Whole from 100 up, and otherwise to three digits. */
export function formatNumber(value: number | undefined): string {
  if (value === undefined) return '-';
  const digits = value >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString('en-US', digits);
}

export function markdownTable(
  header: readonly string[],
  rows: readonly (readonly string[])[],
): string {
  return [header, header.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n');
}
