import { checkSize } from '../../host/matrix/matrix.js';
import { excerpt } from '../../host/numbers/integer-text.js';
import { MOST_TITLE_LINES } from './case-file.js';
import { entryOf, looksNumeric, type MatrixReader } from './matrix-entry.js';
import { cellsOf } from './table-case.js';

/** A comma comes last, since beside any of the others it can only be part of a number. */
const DELIMITERS = ['\t', ';', '|', ','];

function split(line: string): { cells: string[]; spaced: boolean } {
  const delimiter = DELIMITERS.find((each) => line.trim().includes(each));
  const cells = delimiter
    ? cellsOf(line, delimiter)
    : line
        .trim()
        .split(/\s+/)
        .map((cell) => cell.replace(/^"(.*)"$/, '$1'));
  return { cells: cells.slice(0, cells.findLastIndex(Boolean) + 1), spaced: !delimiter };
}

/** Reads rows of numbers, under any titles and column names, and beside any row names. */
export class MatrixTableReader implements MatrixReader {
  readonly #rows: number[][] = [];
  #titles = 0;
  #hasRowNames = false;
  /** No header has said that the rows have names, so a first one may be a slip of the pen. */
  #guessedName: string | undefined;

  constructor(private readonly warn: (text: string) => void) {}

  get begun(): boolean {
    return this.#rows.length > 0;
  }

  read(line: string): void {
    const { cells, spaced } = split(line);
    if (cells.length === 0 || (/^(#|%|\/\/)/.test(cells[0] ?? '') && !looksNumeric(cells[0] ?? '')))
      return;
    if (this.#rows.length === 0 && this.#passOver(cells, spaced)) return;
    if (this.#guessedName && looksNumeric(cells[0] ?? '')) {
      throw new Error(
        `this row starts with a number, but the first with ${excerpt(this.#guessedName)}`,
      );
    }
    const row = cells.slice(Number(this.#hasRowNames)).map(entryOf);
    const columns = this.#rows[0]?.length ?? row.length;
    if (row.length !== columns || columns === 0) {
      throw new Error(`the row has ${row.length} entries, and the first has ${columns}`);
    }
    checkSize(this.#rows.push(row), columns);
  }

  finish(): number[][] {
    if (this.#rows.length > 0) return this.#rows;
    throw new Error('it holds no matrix: neither Matrix Market nor rows of numbers');
  }

  /** Whether a line above the first row is a title or the columns' names. */
  #passOver([first = '', ...rest]: readonly string[], spaced: boolean): boolean {
    if (
      looksNumeric(first) ||
      (!spaced && first !== '' && rest.length > 0 && rest.every(looksNumeric))
    ) {
      if (!looksNumeric(first) && !this.#hasRowNames) this.#guessedName = first;
      if (this.#guessedName) this.warn('ignoring the first column, which holds names');
      this.#hasRowNames ||= !looksNumeric(first);
      return false;
    }
    // Data frames leave the corner empty, and may number their columns.
    const counts = rest.every(
      (cell, index) => Number(cell) === Number(rest[0]) + index && Number(rest[0]) <= 1,
    );
    if (first === '' && rest.some(looksNumeric) && !counts) return false;
    if (++this.#titles > MOST_TITLE_LINES) this.finish();
    this.#hasRowNames = first === '';
    this.warn(
      `ignoring this line${first === '' ? ' and the first column, which hold' : ', which holds'} names`,
    );
    return true;
  }
}
