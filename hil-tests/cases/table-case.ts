import type { CaseFields } from './case-fields.js';
import { cellsOf, SPACES } from './cells.js';

const ARGUMENT_COLUMNS = ['a', 'b', 'c', 'd', 'e', 'f'];
const EXPECT_COLUMNS = ['expect', 'expect2'];
export const COLUMNS = ['op', ...ARGUMENT_COLUMNS, ...EXPECT_COLUMNS, 'precision', 'rounding'];
const DELIMITERS = [',', '\t', ';', '|', SPACES];

/** The columns of a CSV or TSV file, as its header names them. */
export class Table {
  /** The table that this line heads, if it has an `op` column and at least one more of ours. */
  static headedBy(line: string): Table | undefined {
    for (const delimiter of DELIMITERS) {
      let names: string[];
      try {
        names = cellsOf(line, delimiter).map(({ text }) => text.toLowerCase());
      } catch {
        continue;
      }
      const ours = names.filter((name) => COLUMNS.includes(name));
      if (!ours.includes('op') || ours.length < 2) continue;
      // A title may have "op" and "a" among its words.
      if (delimiter === SPACES && ours.length < names.length && !line.startsWith('"')) continue;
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

  /** Whether a line that starts as a comment does may be a row whose first cell starts so. */
  mayBeRow(comment: string): boolean {
    return this.names[0] !== 'op' && comment.split(this.delimiter).length === this.names.length;
  }

  /** Nothing for a row that is empty, is a comment, or repeats the header. */
  read(line: string, warn: (text: string) => void): CaseFields | undefined {
    const written = cellsOf(line, this.delimiter);
    const [first] = written;
    // R's write.table numbers the rows in a column that its header leaves out.
    const isNumbered =
      written.length === this.names.length + 1 &&
      /^\d+$/.test(first?.text ?? '') &&
      (this.names[0] === 'op' || (first?.quoted && !written.every(({ quoted }) => quoted)));
    const cells = written.slice(isNumbered ? 1 : 0).map(({ text, quoted }, index) => {
      if (text !== 'NA' || quoted) return text;
      if (COLUMNS.includes(this.names[index] ?? '')) warn('reading NA as an empty cell');
      return '';
    });
    const repeatsHeader = this.names.every((name, index) => name === cells[index]?.toLowerCase());
    const isComment =
      cells[0]?.startsWith('#') && !(this.names[0] !== 'op' && cells[this.names.indexOf('op')]);
    if (cells.every((cell) => cell === '') || isComment || repeatsHeader) return undefined;
    // Between spaces an empty cell leaves no trace, and the cells after it move left.
    if (this.delimiter === SPACES && cells.length !== this.names.length)
      throw new Error(
        `the row has ${cells.length} cells, and the header has ${this.names.length}; write NA for an empty one`,
      );
    const stray = cells.findIndex(
      (cell, index) => cell !== '' && index > this.names.findLastIndex(Boolean),
    );
    if (stray >= 0)
      throw new Error(
        `cell ${stray + 1} has no column; is there a "${this.delimiter}" inside a number?`,
      );

    const unnamed = cells.findIndex(
      (cell, index) => cell !== '' && index > 0 && !this.names[index],
    );
    if (unnamed >= 0) warn(`ignoring column ${unnamed + 1}, which has no name`);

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
