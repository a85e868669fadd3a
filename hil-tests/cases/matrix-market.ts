import { checkSize, tabulate } from '../../host/matrix/matrix.js';
import { entryOf, type MatrixReader } from './matrix-entry.js';

const BANNER = /^%+\s*MatrixMarket\b/i;
const MIRRORS = new Map([
  ['general', 0],
  ['symmetric', 1],
  ['hermitian', 1],
  ['skew-symmetric', -1],
]);

export const isMatrixMarket = (line: string): boolean => BANNER.test(line);

/** Reads the lines that follow a Matrix Market banner. Entries that are given twice add up. */
export class MatrixMarketReader implements MatrixReader {
  readonly begun = true;
  readonly #isSparse: boolean;
  readonly #hasValues: boolean;
  /** What an entry is multiplied by across the diagonal, or 0 if both sides are given. */
  readonly #mirror: number;
  #matrix: number[][] | undefined;
  /** For an array, the places still to fill, last first. */
  #places: [number, number][] = [];
  #promised = 0;
  #found = 0;
  readonly #sides = new Set<number>();

  constructor(banner: string) {
    const words = banner
      .replace(BANNER, '')
      .toLowerCase()
      .split(/[\s,;]+/)
      .filter(Boolean);
    const [object, format = '', field = 'real', symmetry = 'general'] = words;
    if (field === 'complex') throw new Error('the matrix is complex, and only real ones are taken');
    const mirror = MIRRORS.get(symmetry);
    this.#isSparse = format === 'coordinate';
    this.#hasValues = field !== 'pattern';
    const fields = this.#isSparse ? /^(real|double|integer|pattern)$/ : /^(real|double|integer)$/;
    if (
      object !== 'matrix' ||
      !(this.#isSparse || format === 'array') ||
      !fields.test(field) ||
      mirror === undefined
    ) {
      throw new Error(
        'the banner must read "%%MatrixMarket matrix coordinate|array real|integer|pattern general|symmetric|skew-symmetric"',
      );
    }
    this.#mirror = mirror;
  }

  read(line: string): void {
    const cells = line.replace(/%.*/, '').split(/\s+/).filter(Boolean);
    if (cells.length === 0) return;
    if (!this.#matrix) {
      this.#readSize(cells);
    } else if (this.#isSparse) {
      const wanted = this.#hasValues ? 3 : 2;
      if (cells.length !== wanted)
        throw new Error(`an entry has ${wanted} fields, and this has ${cells.length}`);
      const [row = '', column = '', value = '1'] = cells;
      const [rows, columns] = [this.#matrix.length, this.#matrix[0]?.length ?? 0];
      this.#add(
        wholeOf('the row', row, 1, rows) - 1,
        wholeOf('the column', column, 1, columns) - 1,
        value,
      );
    } else {
      for (const cell of cells) this.#add(...(this.#places.pop() ?? [0, 0]), cell);
    }
  }

  finish(): number[][] {
    if (!this.#matrix) throw new Error('the line with the sizes is missing');
    if (this.#found < this.#promised)
      throw new Error(`it ends after ${this.#found} of its ${this.#promised} entries`);
    return this.#matrix;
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
    if (this.#mirror !== 0 && rows !== columns)
      throw new Error('a symmetric matrix must be square');
    this.#matrix = tabulate(rows, columns, () => 0);
    const isGiven = ([row, column]: [number, number]): boolean =>
      this.#mirror === 0 || row > column || (row === column && this.#mirror > 0);
    this.#places = tabulate(columns, rows, (column, row): [number, number] => [row, column])
      .flat()
      .filter(isGiven)
      .reverse();
    this.#promised = entries ?? this.#places.length;
  }

  #add(row: number, column: number, text: string): void {
    if (++this.#found > this.#promised)
      throw new Error(`there are more than the ${this.#promised} entries announced`);
    const value = entryOf(text);
    const put = (entries: number[] = [], index: number, added: number): number =>
      (entries[index] = (entries[index] ?? 0) + added);
    put(this.#matrix?.[row], column, value);
    if (this.#mirror === 0 || row === column) return;
    // Mirroring both triangles would double them without a word.
    if (this.#sides.add(Math.sign(row - column)).size > 1) {
      throw new Error('a symmetric matrix lists one triangle, and this entry is in the other');
    }
    put(this.#matrix?.[column], row, this.#mirror * value);
  }
}

function wholeOf(what: string, text: string, least: number, most: number): number {
  const value = /^\+?\d+(\.0*)?$/.test(text) ? Number(text) : NaN;
  if (value >= least && value <= most) return value;
  throw new Error(
    `${what} must be a whole number from ${least} to ${most}; got ${JSON.stringify(text.slice(0, 40))}`,
  );
}
