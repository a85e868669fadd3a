import { inGroups } from '../../host/groups.js';
import { checkSize, tabulate } from '../../host/matrix/matrix.js';
import { entryOf, type MatrixReader } from './matrix-entry.js';

const BANNER = /^%+\s*MatrixMarket\b/i;
/** What the real and the imaginary part are multiplied by across the diagonal. None if both sides are given. */
const MIRRORS = new Map([
  ['general', []],
  ['symmetric', [1, 1]],
  ['hermitian', [1, -1]],
  ['skew-symmetric', [-1, -1]],
]);

export const isMatrixMarket = (line: string): boolean => BANNER.test(line);

/** Reads the lines that follow a Matrix Market banner. Entries that are given twice add up. */
export class MatrixMarketReader implements MatrixReader {
  readonly begun = true;
  readonly #isSparse: boolean;
  /** The numbers that an entry is written with. */
  readonly #numbers: number;
  readonly #mirror: readonly number[];
  #matrix: number[][] | undefined;
  imaginary: number[][] | undefined;
  /** For an array, the places still to fill, last first. */
  #places: [number, number][] = [];
  #promised = 0;
  #found = 0;
  readonly #sides = new Set<number>();

  constructor(banner: string, takesComplex: boolean) {
    const words = banner
      .replace(BANNER, '')
      .toLowerCase()
      .split(/[\s,;]+/)
      .filter(Boolean);
    const [object, format = '', field = 'real', symmetry = 'general'] = words;
    if (field === 'complex' && !takesComplex)
      throw new Error('the matrix is complex, and only svd takes such a one');
    const mirror = MIRRORS.get(symmetry);
    this.#isSparse = format === 'coordinate';
    this.#numbers = field === 'complex' ? 2 : Number(field !== 'pattern');
    const known =
      /^(real|double|integer|complex)$/.test(field) || (field === 'pattern' && this.#isSparse);
    if (
      object !== 'matrix' ||
      !(this.#isSparse || format === 'array') ||
      !known ||
      mirror === undefined
    ) {
      throw new Error(
        'the banner must read "%%MatrixMarket matrix coordinate|array real|integer|complex|pattern general|symmetric|hermitian|skew-symmetric"',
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
      for (const parts of inGroups(cells, this.#numbers))
        this.#add(...(this.#places.pop() ?? [0, 0]), parts);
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
    const [mirror = 0] = this.#mirror;
    if (mirror !== 0 && rows !== columns) throw new Error('a symmetric matrix must be square');
    this.#matrix = tabulate(rows, columns, () => 0);
    if (this.#numbers === 2) this.imaginary = tabulate(rows, columns, () => 0);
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
      const matrix = part === 0 ? this.#matrix : this.imaginary;
      put(matrix?.[row], column, value);
      if (isMirrored) put(matrix?.[column], row, (this.#mirror[part] ?? 0) * value);
    }
  }
}

function wholeOf(what: string, text: string, least: number, most: number): number {
  const value = /^\+?\d+(\.0*)?$/.test(text) ? Number(text) : NaN;
  if (value >= least && value <= most) return value;
  throw new Error(
    `${what} must be a whole number from ${least} to ${most}; got ${JSON.stringify(text.slice(0, 40))}`,
  );
}
