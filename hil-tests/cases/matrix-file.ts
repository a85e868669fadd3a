import { createReadStream } from 'node:fs';
import { LonghandError, messageOf } from '../../protocol/errors.js';
import type { MatrixReader } from './matrix-entry.js';
import { isMatrixMarket, MatrixMarketReader } from './matrix-market.js';
import { MatrixTableReader } from './matrix-table.js';
import { MOST_LINE_CHARACTERS, textLines } from './text-lines.js';

export async function readMatrix(path: string, warn: (text: string) => void): Promise<number[][]> {
  return (await readParts(path, warn, false)).re;
}

/** Reads Matrix Market, CSV, TSV or spaced numbers; the content tells which. `-` is standard input. */
export async function readParts(
  path: string,
  warn: (text: string) => void,
  takesComplex = true,
): Promise<{ re: number[][]; im?: number[][] }> {
  const name = path === '-' ? 'stdin' : path;
  let [line, place] = [0, name];
  let reader: MatrixReader = new MatrixTableReader((text) => {
    warn(`${place}: ${text}`);
  });
  try {
    for await (const text of textLines(path === '-' ? process.stdin : createReadStream(path))) {
      place = `${name}:${++line}`;
      if (text === undefined)
        throw new Error(`the line is longer than ${MOST_LINE_CHARACTERS} characters`);
      // DOS programs end a file with the byte 1A.
      const content = text.replace('\x1a', '');
      if (!isMatrixMarket(content.trim())) reader.read(content);
      else if (reader.begun) throw new Error('a second matrix starts here');
      else reader = new MatrixMarketReader(content.trim(), takesComplex);
    }
    place = name;
    return { re: reader.finish(), im: reader.imaginary };
  } catch (cause) {
    throw new LonghandError('INVALID_ARGUMENT', `cannot read ${place}: ${messageOf(cause)}`, {
      cause,
    });
  }
}
