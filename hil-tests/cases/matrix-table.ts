import { MAX_ENTRIES } from '../../host/linalg/matrix.js';
import { MAX_TITLE_LINES } from './case-file.js';
import { cellsOf, QUOTED, SPACES } from './cells.js';
import { entriesOf, type Table } from './matrix-body.js';
import { looksNumeric, type MatrixParts, type MatrixReader, type Note } from './matrix-entry.js';
import {
  countIndexColumns,
  countTitles,
  isHeader,
  type Layout,
  type Row,
} from './matrix-labels.js';
import { checkBanner } from './matrix-market.js';

export interface TableOptions extends Layout {
  readonly takesComplex: boolean;
  /** The file's name says that it is Matrix Market. */
  readonly isNamedMarket: boolean;
}

/** A comma comes last, since beside any of the others it can only be part of a number. */
const DELIMITERS = ['\t', ';', '|', ','];
/** Room for the names of as many rows and columns as there are entries. */
const MAX_CELLS = 4 * MAX_ENTRIES;
const NO_MATRIX = 'it holds no matrix: neither Matrix Market nor rows of numbers';

/** Reads rows of numbers, under any titles and column names, and beside any row names. */
export class MatrixTableReader implements MatrixReader {
  /** What the first line is can depend on all the others, so they are kept until the end. */
  readonly #lines: (Row & { text: string })[] = [];
  readonly #skipped: Row[] = [];
  #cells = 0;
  begun = false;

  constructor(
    private readonly options: TableOptions,
    private readonly note: Note,
  ) {}

  read(text: string, line: number): void {
    if (text.trim() === '') return;
    const isComment =
      /^\s*(#|%|\/\/)/.test(text) && !looksNumeric(text.trim().split(/[\s,;|]/, 1)[0] ?? '');
    const row = this.#cut(isComment ? text.replaceAll('"', '') : text, line);
    if ((this.#cells += row.cells.length + 1) > MAX_CELLS)
      throw new Error(`a matrix has at most ${MAX_ENTRIES} entries, and this table is larger`);
    // pandas writes a lone missing value as a pair of quotes.
    if (isComment || (row.cells.length === 0 && text.trim() !== '""')) {
      this.#skipped.push(row);
      return;
    }
    this.#lines.push({ ...row, text });
    if (this.begun) return;
    const numeric = row.cells.map((cell) => looksNumeric(cell.text));
    if (this.#lines.length > MAX_TITLE_LINES && !numeric.includes(true)) throw new Error(NO_MATRIX);
    this.begun =
      numeric[0] === true ||
      (row.delimiter !== SPACES && numeric.length > 1 && !numeric.includes(false, 1));
  }

  /** Gives way to another reader, with a word about each line that it has taken. */
  dropTitles(): void {
    for (const { line } of this.#lines) this.note(line, 'ignoring this line, as a title');
  }

  finish(): MatrixParts {
    const { options, note } = this;
    const rows = this.#rows();
    let titles = options.header === false ? 0 : countTitles(rows, options);
    const top = rows[titles];
    if (!top || titles > MAX_TITLE_LINES) throw new Error(NO_MATRIX);
    if (options.header === undefined) checkBanner(rows.slice(titles), options.isNamedMarket, note);

    const isNamed =
      rows[titles - 1]?.cells.length === top.cells.length && top.cells[0]?.text !== '';
    const isTopNames =
      !isNamed && (options.header ?? isHeader(top, rows.slice(titles + 1), options, note));
    if (isTopNames) titles++;
    const [above, body] = [rows.slice(0, titles), rows.slice(titles)];
    if (body.length === 0) throw new Error(NO_MATRIX);
    // Below several lines of column names, pandas gives the name of the index a line of its own.
    const header =
      above.findLast(({ cells, width }) => cells.length > 1 || width === 1) ?? above.at(-1);
    const names = countIndexColumns(header, body, options, note);

    const table = { header, body, names };
    this.#noteNames(above, table);
    this.#noteSkipped(body, names);
    return entriesOf(table, options, note);
  }

  #noteNames(above: readonly Row[], { header, body, names }: Table): void {
    const { options, note } = this;
    const firstColumns = names > 1 ? `the first ${names} columns` : 'the first column';
    const isDoubtful =
      !options.index &&
      body[0]?.cells[0]?.quoted === false &&
      looksNumeric(body[0].cells[0].text) &&
      header?.cells[0]?.text !== '';
    for (const row of above) {
      const withIndex = row === header && names > 0;
      const what = withIndex ? ` and ${firstColumns}, which hold` : ', which holds';
      const fixes = [
        ...(!options.header && looksNumeric(row.cells[0]?.text ?? '') ? ['--no-header'] : []),
        ...(withIndex && isDoubtful ? ['--no-index'] : []),
      ];
      const advice = fixes.length > 0 ? `; if they are entries, give ${fixes.join(' or ')}` : '';
      note(row.line, `ignoring this line${what} names${advice}`);
    }
    if (!header && names > 0)
      note(body[0]?.line ?? 0, `ignoring ${firstColumns}, which holds names`);
  }

  #cut(text: string, line: number, preferred?: string): Row {
    const bare = text.replace(QUOTED, '""');
    const delimiter =
      preferred && bare.includes(preferred)
        ? preferred
        : (DELIMITERS.find(
            (each) => bare.trim().includes(each) && !(each === ',' && this.options.decimalComma),
          ) ?? SPACES);
    const cells = cellsOf(text, delimiter);
    const used = cells.slice(0, cells.findLastIndex((cell) => cell.text !== '') + 1);
    return { line, delimiter, cells: used, width: cells.length };
  }

  /** The lines, cut as the last one is if they can be, and without a margin of empty columns. */
  #rows(): Row[] {
    const { delimiter = SPACES } = this.#lines.at(-1) ?? {};
    const rows = this.#lines.map((row) =>
      delimiter === SPACES || row.delimiter === delimiter
        ? row
        : this.#cut(row.text, row.line, delimiter),
    );
    const margin = rows.reduce(
      (least, { cells }) =>
        Math.min(
          least,
          cells.findIndex(({ text }) => text !== ''),
        ),
      Infinity,
    );
    if (margin <= 0 || !rows[0]) return rows;
    this.note(rows[0].line, `ignoring the empty column${margin > 1 ? 's' : ''} at the left`);
    return rows.map((row) => ({
      ...row,
      cells: row.cells.slice(margin),
      width: row.width - margin,
    }));
  }

  /** An empty row may be one of missing values, and a comment a row whose name starts with `#`. */
  #noteSkipped([first, ...rest]: readonly Row[], names: number): void {
    const isInside = (line: number): boolean =>
      line > (first?.line ?? 0) && line < (rest.at(-1)?.line ?? 0);
    const alike = this.#skipped.filter(({ width }) => width === first?.width);
    const empty = alike.find(({ line, cells }) => cells.length === 0 && isInside(line));
    if (empty) this.note(empty.line, 'ignoring this row and any others whose cells are all empty');
    const comment = alike.find(({ cells }) => names > 0 && looksNumeric(cells.at(-1)?.text ?? ''));
    if (comment)
      this.note(comment.line, 'ignoring this comment; if it is a row, put its name in quotes');
  }
}
