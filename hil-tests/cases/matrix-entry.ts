import { Float } from '../../host/numbers/float.js';
import { messageOf } from '../../protocol/errors.js';
import { excerpt, tidyNumber } from '../../protocol/integer-text.js';

export interface MatrixParts {
  readonly re: number[][];
  readonly im?: number[][];
}

/** Takes a matrix file's lines one by one. Either method throws if they are no matrix. */
export interface MatrixReader {
  /** It has taken something that belongs to a matrix. */
  readonly begun: boolean;
  read(text: string, line: number): void;
  finish(): MatrixParts;
}

/** Hears what was dropped or assumed, and on which line. */
export type Note = (line: number, text: string) => void;

export class LineError extends Error {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(message);
  }
}

/** Blames a line for whatever the work throws. */
export function atLine<T>(line: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new LineError(line, messageOf(error));
  }
}

export const ONLY_REAL = 'the matrix is complex, and only svd takes such a one';

const UNSIGNED = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const DECIMAL = RegExp(`^[+-]?${UNSIGNED}$`, 'i');
/** As Python, R, Octave and Julia write it. Older NumPy writes `1+-2j`. */
const COMPLEX = RegExp(
  `^(?:([+-]?${UNSIGNED}) ?(?=[+-]))?(\\+-|[+-]?) ?(${UNSIGNED})(?:[ij]|im)$`,
  'i',
);
const NOT_FINITE = /^([+-]?(nan|inf|infinity|∞)|n\/?a|<na>|null|#[a-z/0]+[!?]|#n\/a)$/i;
/** Digits among signs, brackets and units, as in `5%`, `1/2`, `$3` and `(1+2j)`. */
const NUMBER_LIKE =
  /^(?=.*\p{N})(?![eij]|.*[eij]{2})[\p{N}\p{Sc}\s.,'’_+\-–±×*^/%‰()[\]<>~eij]+$/iu;
/** Dates, and ranges such as `10-19`. */
const LABEL = /^(\d+(-\d+|([-/])\d+\3\d+|\.\d\d?\.(\d\d){1,2})|\d{4}\/\d\d|\d\d?\/(19|20)\d\d)$/;

/** Word processors write a true minus sign, and Fortran writes its exponents with a D. */
const plain = (text: string): string =>
  tidyNumber(text)
    .replaceAll('−', '-')
    .replace(/^([+-]?[\d.]+)d(?=[+-]?\d+$)/i, '$1e');

export const isDecimal = (text: string): boolean => DECIMAL.test(text);

/** Whether the text was meant as an entry, even a bad one, rather than as a name. */
export function looksNumeric(text: string): boolean {
  const written = plain(text);
  return (
    NOT_FINITE.test(written) ||
    COMPLEX.test(written) ||
    /^([+-]?0x[\da-f.p+-]+|true|false|\(?[+-]?(nan|inf)[+-].*[ij]\)?|.*[+-](nan|inf)[ij]\)?)$/i.test(
      written,
    ) ||
    (NUMBER_LIKE.test(written) && !LABEL.test(written))
  );
}

export function entryOf(text: string): number {
  if (text === '') throw new Error('an entry is empty');
  const written = plain(text);
  const isHex = /^[+-]?0x/i.test(written);
  if (!isHex && !DECIMAL.test(written) && !NOT_FINITE.test(written)) {
    const hint = /\d,\d/.test(text) ? '; write a decimal point, and no thousands separators' : '';
    throw new Error(`${excerpt(text)} is not a number${hint}`);
  }
  const value = isHex ? Float.from(written).toNumber() : Number(written);
  if (Number.isFinite(value)) return value;
  throw new Error(`${excerpt(text)} is not a finite number`);
}

/** An entry of a table, with an imaginary part if it is written with one. */
export function partsOf(text: string): [re: number, im?: number] {
  const [, re = '0', sign = '', size] = COMPLEX.exec(plain(text).replace(/^\((.*)\)$/, '$1')) ?? [];
  if (size === undefined) return [entryOf(text)];
  return [entryOf(re), entryOf(`${sign.slice(-1)}${size}`)];
}
