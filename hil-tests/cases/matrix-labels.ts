import { SPACES, type Cell } from './cells.js';
import { isDecimal, looksNumeric, type Note } from './matrix-entry.js';

export interface Row {
  readonly line: number;
  readonly delimiter: string;
  /** Without the empty ones at the end, which `width` counts. */
  readonly cells: readonly Cell[];
  readonly width: number;
}

/** What the user says of a table. The content decides whatever is left out. */
export interface Layout {
  readonly header?: boolean;
  readonly index?: boolean;
  readonly decimalComma?: boolean;
  /** The number of rows that would suit. It settles whether a doubtful first row is a header. */
  readonly expectedRows?: number;
}

const INDEX_NAME = /^(id|idx|index|level_0|row|row[ ._]?(id|names?|number))$/i;
/** pandas gives this name to an index that it has read back as a column. */
const NO_NAME = /^(Unnamed: \d+(\.\d+)?)?$/;

const textsOf = (cells: readonly (Cell | undefined)[]): string[] =>
  cells.map((cell) => cell?.text ?? '');
const firstCells = (rows: readonly Row[]): (Cell | undefined)[] =>
  rows.map(({ cells }) => cells[0]);
const countsFrom = (first: number, cells: readonly (Cell | undefined)[]): boolean =>
  cells.length > 0 && textsOf(cells).every((text, place) => text === String(first + place));
const isName = (cell?: Cell): boolean => Boolean(cell?.text) && !looksNumeric(cell?.text ?? '');
const leading = (cells: readonly Cell[], test: (cell: Cell) => boolean): number =>
  Math.max(
    0,
    cells.findIndex((cell) => !test(cell)),
  );

const areYears = (cells: readonly Cell[]): boolean =>
  cells.length > 1 &&
  cells.every(
    ({ text }, place) => /^(19|20)\d\d$/.test(text) && text > (cells[place - 1]?.text ?? ''),
  );

/** R quotes names and leaves numbers bare. */
const hasQuotedNames = (rows: readonly Row[]): boolean =>
  rows.every(
    ({ cells }) => cells[0]?.quoted && !/^[+-]?\d+,\d/.test(cells[0].text) && !cells.at(-1)?.quoted,
  );

/** The number of lines above the first that may be a row of entries. */
export function countTitles(rows: readonly Row[], { index }: Layout): number {
  const names = Math.max(Number(index ?? 0), leading(rows.at(-1)?.cells ?? [], isName));
  const first = rows.findIndex(({ cells, delimiter }) => {
    const [head = '', ...rest] = textsOf(cells);
    // "true" and "Na" are names if they stand among names.
    if (looksNumeric(head)) return /\p{N}/u.test(head) || !cells.some(isName);
    if (head === '') return rest.some(looksNumeric);
    const entries = rest.slice(Math.max(0, names - 1));
    const mayHaveName = names > 0 || delimiter !== SPACES || hasQuotedNames(rows.slice(-1));
    return (
      mayHaveName && entries.length > 0 && entries.every((text) => !text || looksNumeric(text))
    );
  });
  return first < 0 ? rows.length : first;
}

/** Whether a line that reads as a row of entries holds the names of the columns below it. */
export function isHeader(top: Row, body: readonly Row[], layout: Layout, note: Note): boolean {
  const [next] = body;
  if (!next) return false;
  const { cells } = top;
  if (cells.every(({ quoted }) => quoted) && body.every((row) => !row.cells.at(-1)?.quoted))
    return true;

  const hasIndex =
    countsFrom(0, firstCells(body)) || hasQuotedNames(body) || firstCells(body).every(isName);
  const corner = leading(cells, ({ text }) => text === '');
  const isNumbered = (from: number): boolean =>
    countsFrom(0, cells.slice(from)) ||
    countsFrom(1, cells.slice(from)) ||
    areYears(cells.slice(from));
  if (corner > 0) return hasIndex || isNumbered(corner) || cells.some(isName);
  if (cells.length === next.cells.length - 1) return hasIndex && isNumbered(0);
  if (isName(cells[0]) && !isName(next.cells[0]))
    return /^\p{L}/u.test(cells[0]?.text ?? '') && (hasIndex || countsFrom(0, cells.slice(1)));

  const start = leading(cells, isName);
  const labels = cells.slice(start);
  if (!areYears(labels) && !countsFrom(0, labels)) return false;
  if (layout.expectedRows === body.length) return true;
  if (layout.expectedRows === body.length + 1) return false;
  // What writes 2 as "2.0", or every digit of a double, did not write these bare integers as entries.
  const isFloatColumn = (column: number): boolean => {
    const texts = textsOf(body.map((row) => row.cells[start + column]));
    const sign = labels.length > 1 ? /\.0$|\d{12}|j/ : /\.0$/;
    return texts.every((text) => /[.ej]/.test(text)) && texts.some((text) => sign.test(text));
  };
  if (labels.some((_, column) => isFloatColumn(column))) return true;
  note(top.line, 'reading this line as entries; if it names the columns, give --header');
  return false;
}

/** The number of columns at the left that name the rows. */
export function countIndexColumns(
  header: Row | undefined,
  body: readonly Row[],
  { index }: Layout,
  note: Note,
): number {
  const [first] = body;
  if (index === false || !first || (first.cells.length === 1 && first.width === 1)) return 0;
  const names = header?.cells ?? [];
  const fits = names.length === first.cells.length;
  const column = firstCells(body);
  const unnamed = leading(names, ({ text }) => NO_NAME.test(text));
  const count = Math.max(
    fits ? unnamed : Math.min(unnamed, 1),
    leading(first.cells, isName),
    Number(index ?? hasQuotedNames(body)),
  );
  if (count > 0 || first.cells.length === 1) return count;

  const [fromZero, fromOne] = [countsFrom(0, column), countsFrom(1, column)];
  const [name = '', ...others] = textsOf(names);
  // pandas names only the index, above rising numbers. A title such as "Matrix 1" is cut at spaces.
  const rises = textsOf(column).every(
    (text, row) => /^\d+$/.test(text) && Number(text) > Number(column[row - 1]?.text ?? -1),
  );
  const isNumbered =
    others.every(isDecimal) &&
    !isDecimal(name) &&
    (header?.delimiter === SPACES ? fromZero : rises);
  if (fits && (isNumbered || ((fromZero || fromOne) && INDEX_NAME.test(name)))) return 1;

  // R's write.table leaves the corner out. So a title may look, above one column more than its words.
  const isShort = header !== undefined && names.length === first.cells.length - 1;
  const isCutAlike =
    names.length > 1 ? header?.delimiter === first.delimiter : /^(x|V1|0)$/.test(name);
  if (isShort && isCutAlike && (fromOne || (fromZero && isDecimal(name)))) return 1;
  if (
    isShort ||
    (fromZero && body.length > 1) ||
    (fromOne && body.length > 2) ||
    INDEX_NAME.test(name)
  )
    note(first.line, 'reading the first column as entries; if it names the rows, give --index');
  return 0;
}
