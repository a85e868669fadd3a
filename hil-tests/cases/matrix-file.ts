import { createReadStream } from 'node:fs';
import { fileError } from '../../protocol/errors.js';
import {
  atLine,
  LineError,
  type MatrixParts,
  type MatrixReader,
  type Note,
} from './matrix-entry.js';
import type { Layout } from './matrix-labels.js';
import { isMatrixMarket, MatrixMarketReader } from './matrix-market.js';
import { MatrixTableReader } from './matrix-table.js';
import { MAX_LINE_CHARACTERS, textLines } from './text-lines.js';

/** 256 bytes for each entry of the largest matrix. */
const MAX_UNPACKED_BYTES = 64 * 2 ** 20;

export const nameOf = (path: string): string => (path === '-' ? 'stdin' : path);

export async function readMatrix(
  path: string,
  warn: (text: string) => void,
  layout?: Layout,
): Promise<number[][]> {
  return (await readParts(path, warn, layout, false)).re;
}

/** Reads Matrix Market, CSV, TSV or spaced numbers; the content tells which. `-` is standard input. */
export async function readParts(
  path: string,
  warn: (text: string) => void,
  layout: Layout = {},
  takesComplex = true,
): Promise<MatrixParts> {
  const placeOf = (line: number): string => `${nameOf(path)}${line > 0 ? `:${line}` : ''}`;
  const note: Note = (line, text) => {
    warn(`${placeOf(line)}: ${text}`);
  };
  const isNamedMarket = /\.(mtx|mm)(\.gz)?$/i.test(path);
  const table = new MatrixTableReader({ ...layout, takesComplex, isNamedMarket }, note);
  let reader: MatrixReader = table;
  const take = (text: string | undefined, line: number): void => {
    if (text === undefined)
      throw new Error(`the line is longer than ${MAX_LINE_CHARACTERS} characters`);
    if (text.includes('\0')) throw new Error('it is not text; if it is an archive, unpack it');
    // DOS programs end a file with the byte 1A.
    const content = text.replace('\x1a', '');
    if (!isMatrixMarket(content.trim())) reader.read(content, line);
    else if (reader.begun) throw new Error('a second matrix starts here');
    else {
      table.dropTitles();
      reader = new MatrixMarketReader(content.trim(), takesComplex, note);
    }
  };

  try {
    const input = path === '-' ? process.stdin : createReadStream(path);
    let line = 0;
    for await (const text of textLines(input, MAX_UNPACKED_BYTES)) {
      atLine(++line, () => {
        take(text, line);
      });
    }
    return reader.finish();
  } catch (cause) {
    const place = placeOf(cause instanceof LineError ? cause.line : 0);
    throw fileError(`cannot read ${place}`, cause);
  }
}
