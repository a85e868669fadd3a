import { checkSize, tabulate } from '../../host/linalg/matrix.js';
import { inGroups } from '../../protocol/groups.js';
import { SPACES } from './cells.js';
import {
  entryOf,
  isDecimal,
  LineError,
  ONLY_REAL,
  type MatrixParts,
  type MatrixReader,
  type Note,
} from './matrix-entry.js';
import type { Row } from './matrix-labels.js';

const BANNER = /^(%+\s*MatrixMarket\b|[%#]*\s*Matrix ?Market(?=\s+matrix\s+(coordinate|array)))/i;
/** What the real and the imaginary part are multiplied by across the diagonal. None if both sides are given. */
const MIRRORS = new Map([
  ['general', []],
  ['symmetric', [1, 1]],
  ['hermitian', [1, -1]],
  ['skew-symmetric', [-1, -1]],
]);

export const isMatrixMarket = (line: string): boolean => BANNER.test(line);

/**
 * Refuses a table that is Matrix Market without its banner, which alone tells the symmetry. Three
 * columns may be a sound table all the same, and get a note unless the file's name settles it.
 */
export function checkBanner(table: readonly Row[], isNamedMarket: boolean, note: Note): void {
  const [top] = table;
  if (!top) return;
  const [sizes = [], ...entries] = table.map(({ cells }) => cells.map(({ text }) => Number(text)));
  const [rows = 0, columns = 0, count] = sizes;
  const isPlace = (place = 0, last: number): boolean =>
    Number.isInteger(place) && place >= 0 && place <= last;
  const hasSizes =
    [SPACES, '\t'].includes(top.delimiter) && top.cells.every(({ text }) => /^\d+$/.test(text));
  const isSparse =
    sizes.length === 3 &&
    (isNamedMarket || (count === entries.length && count > 0)) &&
    entries.every(([row, column]) => isPlace(row, rows) && isPlace(column, columns));
  const isArray = sizes.length === 2 && entries.length === rows * columns && entries.length > 0;
  const banner = `"%%MatrixMarket matrix ${isArray ? 'array' : 'coordinate'} real general"`;

  if (hasSizes && (isSparse || isArray)) {
    if (isNamedMarket || entries.some(({ length }) => length !== sizes.length)) {
      const fix = `add a first line such as ${banner}, or give --no-header if it is a table`;
      throw new LineError(top.line, `it looks like Matrix Market with no banner; ${fix}`);
    }
  } else if (!isNamedMarket) return;
  note(top.line, `reading a table; if it is Matrix Market, it needs a banner such as ${banner}`);
}

/** Reads the lines that follow a Matrix Market banner. Entries that are given twice add up. */
export class MatrixMarketReader implements MatrixReader {
  readonly begun = true;
  readonly #isSparse: boolean;
  /** The numbers that an entry is written with. */
  readonly #numbers: number;
  readonly #mirror: readonly number[];
  #matrix: number[][] | undefined;
  #imaginary: number[][] | undefined;
  /** For an array, the places still to fill, last first. */
  #places: [number, number][] = [];
  #promised = 0;
  #found = 0;
  readonly #sides = new Set<number>();

  constructor(
    banner: string,
    takesComplex: boolean,
    private readonly note: Note,
  ) {
    const words = banner
      .replace(BANNER, '')
      .toLowerCase()
      .split(/[\s,;]+/)
      .filter(Boolean);
    const [object, format = '', field = 'real', symmetry = 'general'] = words;
    if (field === 'complex' && !takesComplex) throw new Error(ONLY_REAL);
    const mirror = MIRRORS.get(symmetry);
    this.#isSparse = format === 'coordinate';
    this.#numbers = field === 'complex' ? 2 : Number(field !== 'pattern');
    const known =
      /^(real|double|(unsigned-)?integer|complex)$/.test(field) ||
      (field === 'pattern' && this.#isSparse);
    if (
      object !== 'matrix' ||
      !(this.#isSparse || format === 'array') ||
      !known ||
      mirror === undefined
    ) {
      throw new Error(
        'the banner must read "%%MatrixMarket matrix coordinate|array real|integer|unsigned-integer|complex|pattern general|symmetric|hermitian|skew-symmetric"',
      );
    }
    this.#mirror = mirror;
  }

  read(text: string, line: number): void {
    const cells = text.replace(/%.*/, '').split(/\s+/).filter(Boolean);
    if (cells.length === 0) return;
    if (!this.#matrix) {
      this.#readSize(cells);
    } else if (this.#isSparse) {
      const wanted = 2 + this.#numbers;
      if (cells.length !== wanted)
        throw new Error(`an entry has ${wanted} fields, and this has ${cells.length}`);
      const [row = '', column = '', ...parts] = cells;
      const [rows, columns] = [this.#matrix.length, this.#matrix[0]?.length ?? 0];
      this.#add(
        wholeOf('the row', row, 1, rows) - 1,
        wholeOf('the column', column, 1, columns) - 1,
        parts.length > 0 ? parts : ['1'],
      );
    } else {
      if (cells.length % this.#numbers !== 0)
        throw new Error('a complex entry has two numbers on one line');
      if (this.#found === 0 && cells.length > this.#numbers)
        this.note(line, 'reading the entries down the columns, as Matrix Market lists them');
      for (const parts of inGroups(cells, this.#numbers))
        this.#add(...(this.#places.pop() ?? [0, 0]), parts);
    }
  }

  finish(): MatrixParts {
    if (!this.#matrix) throw new Error('the line with the sizes is missing');
    if (this.#found < this.#promised)
      throw new Error(`it ends after ${this.#found} of its ${this.#promised} entries`);
    return { re: this.#matrix, im: this.#imaginary };
  }

  #readSize(cells: readonly string[]): void {
    if (cells.length !== (this.#isSparse ? 3 : 2)) {
      throw new Error(
        `the sizes must be the rows${this.#isSparse ? ', the columns and the entries' : ' and the columns'}`,
      );
    }
    const [rows = 0, columns = 0, entries] = cells.map((cell, index) =>
      wholeOf('a size', cell, Number(index < 2), 2 ** 40),
    );
    checkSize(rows, columns);
    const [mirror = 0] = this.#mirror;
    if (mirror !== 0 && rows !== columns) throw new Error('a symmetric matrix must be square');
    this.#matrix = tabulate(rows, columns, () => 0);
    if (this.#numbers === 2) this.#imaginary = tabulate(rows, columns, () => 0);
    const isGiven = ([row, column]: [number, number]): boolean =>
      mirror === 0 || row > column || (row === column && mirror > 0);
    this.#places = tabulate(columns, rows, (column, row): [number, number] => [row, column])
      .flat()
      .filter(isGiven)
      .reverse();
    this.#promised = entries ?? this.#places.length;
  }

  #add(row: number, column: number, parts: readonly string[]): void {
    if (++this.#found > this.#promised)
      throw new Error(`there are more than the ${this.#promised} entries announced`);
    const isMirrored = this.#mirror.length > 0 && row !== column;
    // Mirroring both triangles would double them without a word.
    if (isMirrored && this.#sides.add(Math.sign(row - column)).size > 1) {
      throw new Error('a symmetric matrix lists one triangle, and this entry is in the other');
    }
    const put = (entries: number[] = [], index: number, added: number): number =>
      (entries[index] = (entries[index] ?? 0) + added);
    for (const [part, value] of parts.map(entryOf).entries()) {
      const matrix = part === 0 ? this.#matrix : this.#imaginary;
      put(matrix?.[row], column, value);
      if (isMirrored) put(matrix?.[column], row, (this.#mirror[part] ?? 0) * value);
    }
  }
}

function wholeOf(what: string, text: string, least: number, most: number): number {
  const value = isDecimal(text) ? Number(text) : NaN;
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new Error(
    `${what} must be a whole number from ${least} to ${most}; got ${JSON.stringify(text.slice(0, 40))}`,
  );
}
