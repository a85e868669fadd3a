import { Float } from '../../host/numbers/float.js';
import { excerpt } from '../../host/numbers/integer-text.js';

/** Takes a matrix file's lines one by one. Either method throws if they are no matrix. */
export interface MatrixReader {
  /** It has taken something that belongs to a matrix. */
  readonly begun: boolean;
  /** Of a complex matrix. `finish` gives the real parts. */
  readonly imaginary?: number[][];
  read(line: string): void;
  finish(): number[][];
}

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const NOT_FINITE = /^([+-]?(nan|inf|infinity|∞)|n\/?a|null|#.*[!?]|#n\/a)$/i;

/** Word processors write a true minus sign, and Fortran writes its exponents with a D. */
const plain = (text: string): string =>
  text.replaceAll('−', '-').replace(/^([+-]?[\d.]+)d(?=[+-]?\d+$)/i, '$1e');

/** Whether the text was meant as an entry, even a bad one, rather than as a name. */
export function looksNumeric(text: string): boolean {
  return (
    NOT_FINITE.test(text) ||
    /^[+-]?(0x[\da-f.p+-]+|[\d.,]*\d[\d.,]*(e[+-]?\d+)?)$/i.test(plain(text))
  );
}

export function entryOf(text: string): number {
  if (text === '') throw new Error('an entry is empty');
  const written = plain(text);
  const isHex = /^[+-]?0x/i.test(written);
  if (!isHex && !DECIMAL.test(written) && !NOT_FINITE.test(text)) {
    const hint = /\d,\d/.test(text) ? '; write a decimal point, and no thousands separators' : '';
    throw new Error(`${excerpt(text)} is not a number${hint}`);
  }
  const value = isHex ? Float.from(written).toNumber() : Number(written);
  if (Number.isFinite(value)) return value;
  throw new Error(`${excerpt(text)} is not a finite number`);
}
