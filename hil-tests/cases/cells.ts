import { parse } from 'csv-parse/sync';

export interface Cell {
  readonly text: string;
  readonly quoted: boolean;
}

/** As a delimiter, any run of spaces and tabs. */
export const SPACES = ' ';
/** A quote inside is doubled, or follows a backslash as R's write.table has it. */
export const QUOTED = /"(?:[^"\\]|\\.|"")*"/g;
const WORD = RegExp(`(${QUOTED.source})(?!\\S)|\\S+`, 'g');

export function cellsOf(line: string, delimiter: string): Cell[] {
  if (delimiter === SPACES) {
    return Array.from(line.matchAll(WORD), ([word, quoted]) => ({
      text: quoted ? quoted.slice(1, -1).trim() : word,
      quoted: quoted !== undefined,
    }));
  }
  if (!line.includes('"'))
    return line.split(delimiter).map((text) => ({ text: text.trim(), quoted: false }));
  const cells: Cell[] = [];
  parse(line, {
    delimiter,
    relax_quotes: true,
    // Trimming would take a tab for a space, and lose the empty cells of a TSV.
    trim: delimiter !== '\t',
    cast: (text, { quoting }) => cells.push({ text: text.trim(), quoted: quoting }),
  });
  return cells;
}
