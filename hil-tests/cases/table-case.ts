import { parse } from 'csv-parse/sync';
import type { CaseFields } from './case-fields.js';

const ARGUMENT_COLUMNS = ['a', 'b', 'c', 'd', 'e', 'f'];
const EXPECT_COLUMNS = ['expect', 'expect2'];
const COLUMNS = ['op', ...ARGUMENT_COLUMNS, ...EXPECT_COLUMNS, 'precision', 'rounding'];
const DELIMITERS = [',', '\t', ';', '|'];

export function cellsOf(line: string, delimiter: string): string[] {
  // Trimming would take a tab for a space, and lose the empty cells of a TSV.
  const [cells = []] = parse(line, { delimiter, relax_quotes: true, trim: delimiter !== '\t' });
  return cells.map((cell) => cell.trim());
}

/** The columns of a CSV or TSV file, as its header names them. */
export class Table {
  /** The table that this line heads, if it has an `op` column and at least one more of ours. */
  static headedBy(line: string): Table | undefined {
    for (const delimiter of DELIMITERS) {
      let names: string[];
      try {
        names = cellsOf(line, delimiter).map((cell) => cell.toLowerCase());
      } catch {
        continue;
      }
      const ours = names.filter((name) => COLUMNS.includes(name));
      if (!ours.includes('op') || ours.length < 2) continue;
      const twice = ours.find((name, index) => ours.indexOf(name) !== index);
      if (twice) throw new Error(`the column "${twice}" appears twice`);
      return new Table(delimiter, names);
    }
    return undefined;
  }

  private constructor(
    private readonly delimiter: string,
    private readonly names: readonly string[],
  ) {}

  get foreignColumns(): string[] {
    return this.names.filter((name) => name !== '' && !COLUMNS.includes(name));
  }

  /** Nothing for a row that is empty, is a comment, or repeats the header. */
  read(line: string): CaseFields | undefined {
    const cells = cellsOf(line, this.delimiter);
    const repeatsHeader = this.names.every((name, index) => name === cells[index]?.toLowerCase());
    if (cells.every((cell) => cell === '') || cells[0]?.startsWith('#') || repeatsHeader)
      return undefined;
    const stray = cells.findIndex(
      (cell, index) => cell !== '' && index > this.names.findLastIndex(Boolean),
    );
    if (stray >= 0)
      throw new Error(
        `cell ${stray + 1} has no column; is there a "${this.delimiter}" inside a number?`,
      );

    const cell = (name: string): string | undefined => cells[this.names.indexOf(name)] || undefined;
    const series = (names: readonly string[]): string[] => {
      const values = names.map(cell);
      const used = values.slice(0, values.findLastIndex(Boolean) + 1);
      if (used.every((value) => value !== undefined)) return used;
      throw new Error(`the column "${names[used.indexOf(undefined)]}" is empty`);
    };
    const expect = series(EXPECT_COLUMNS);
    return {
      op: cell('op'),
      args: series(ARGUMENT_COLUMNS),
      expect: expect.length > 0 ? expect : undefined,
      precision: cell('precision'),
      rounding: cell('rounding'),
    };
  }
}
