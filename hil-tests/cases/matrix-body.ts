import { checkSize } from '../../host/linalg/matrix.js';
import { messageOf } from '../../protocol/errors.js';
import { excerpt } from '../../protocol/integer-text.js';
import {
  isDecimal,
  LineError,
  looksNumeric,
  ONLY_REAL,
  partsOf,
  type MatrixParts,
  type Note,
} from './matrix-entry.js';
import type { Layout, Row } from './matrix-labels.js';

export interface Table {
  readonly header?: Row;
  /** At least one row. */
  readonly body: readonly Row[];
  /** The columns at the left that name the rows. */
  readonly names: number;
}

const INNER_COMMA = /\d,\d/;
const THOUSANDS = /^[+-]?[1-9]\d{0,2}(,\d{3})+$/;

/** The entries of a table whose header and index are known. */
export function entriesOf(
  table: Table,
  options: Layout & { takesComplex: boolean },
  note: Note,
): MatrixParts {
  const { header, body, names } = table;
  const [first] = body as [Row];
  // A column that has a name but no entries is one of missing values.
  const width = header?.cells.length === first.width ? first.width : first.cells.length;
  const columns = width - names;
  checkSize(body.length, columns);
  if (first.width > width) note(first.line, 'ignoring the empty cells at the ends of the rows');
  if (!options.index) checkNames(table);
  const decimalComma = options.decimalComma ?? hasDecimalCommas(table, note);

  const entries = body.map((row) => {
    const texts = row.cells.map(({ text }) => text);
    while (texts.length < Math.min(width, row.width)) texts.push('');
    let parts;
    try {
      parts = texts.slice(names).map((text) => partsOf(decimalComma ? withPoint(text) : text));
    } catch (error) {
      const mayBeHeader = row === first && !header && options.header === undefined;
      const mayBeIndex = row === first && names === 0 && !isDecimal(texts[0] ?? '');
      const flags = [mayBeHeader && '--header', mayBeIndex && '--index'].filter(Boolean);
      const hint = flags.length > 0 ? `; if it is a name, give ${flags.join(' or ')}` : '';
      throw new LineError(row.line, `${messageOf(error)}${hint}`);
    }
    if (parts.length !== columns || columns <= 0) {
      const isSplit =
        [row, first].some(({ delimiter }) => delimiter === ',') && columns + parts.length === 3;
      const hint = isSplit ? '; if the commas are decimal, give --decimal-comma' : '';
      throw new LineError(
        row.line,
        `the row has ${parts.length} entries, and the first has ${columns}${hint}`,
      );
    }
    if (!options.takesComplex && parts.some(([, im]) => im !== undefined))
      throw new LineError(row.line, ONLY_REAL);
    return parts;
  });
  const re = entries.map((row) => row.map(([part]) => part));
  if (entries.every((row) => row.every(([, im]) => im === undefined))) return { re };
  return { re, im: entries.map((row) => row.map(([, im = 0]) => im)) };
}

/** Unless an empty corner or quotes say that a column holds names, its first may be a slip of the pen. */
function checkNames({ header, body, names }: Table): void {
  for (const [column, { text, quoted }] of body[0]?.cells.slice(0, names).entries() ?? []) {
    if (quoted || looksNumeric(text) || header?.cells[column]?.text === '') continue;
    const odd = body.find(({ cells }) => looksNumeric(cells[column]?.text ?? ''));
    if (!odd) continue;
    const fault = `this row starts with a number, but the first with ${excerpt(text)}`;
    throw new LineError(odd.line, `${fault}; if that is a name, give --header or --index`);
  }
}

/** Between semicolons a comma is decimal, as R's write.csv2 has it, unless it may mark thousands. */
function hasDecimalCommas({ header, body, names }: Table, note: Note): boolean {
  const entries = body.flatMap((row) => row.cells.slice(names).map(({ text }) => ({ row, text })));
  const isPair = ({ row, text }: (typeof entries)[number]): boolean =>
    row.delimiter === ',' && row.width === 2 && row.cells.length === 2 && /^[+-]?\d+$/.test(text);
  if (names === 0 && header?.cells.length !== 2 && entries.every(isPair))
    note(
      body[0]?.line ?? 0,
      'reading commas as separators; if they are decimal, give --decimal-comma',
    );

  const withCommas = entries.filter(({ text }) => INNER_COMMA.test(text));
  const [first] = withCommas;
  if (!first) return false;
  if (
    first.row.delimiter !== ';' ||
    entries.some(({ text }) => text.includes('.')) ||
    withCommas.every(({ text }) => THOUSANDS.test(text))
  ) {
    const fix = 'write a decimal point and no thousands separators, or give --decimal-comma';
    throw new LineError(first.row.line, `${excerpt(first.text)} is not a number; ${fix}`);
  }
  note(first.row.line, 'reading commas as decimal points');
  return true;
}

function withPoint(text: string): string {
  if (text.includes('.')) throw new Error(`${excerpt(text)} has a point among decimal commas`);
  return text.replaceAll(',', '.');
}
