import { createReadStream } from 'node:fs';
import { LonghandError, messageOf } from '../../protocol/errors.js';
import type { CaseFields } from './case-fields.js';
import { readJsonCase } from './json-case.js';
import { Table } from './table-case.js';
import { MOST_LINE_CHARACTERS, textLines } from './text-lines.js';

/** A line of a case file: a case, or why it is not one. */
export type CaseLine = { readonly line: number } & (CaseFields | { readonly error: string });

/** A file with no header or JSON object this near its top is not a case file. */
export const MOST_TITLE_LINES = 20;
const EXPECTED = 'neither JSON Lines nor a table whose header has the columns op, a, b, ...';

/**
 * Streams the cases of a JSON Lines, CSV or TSV file; the content tells which. `warn` hears of
 * whatever is passed over that might have been meant.
 */
export async function* readCases(
  path: string,
  warn: (line: number, text: string) => void,
): AsyncGenerator<CaseLine> {
  let line = 0;
  let read: ((text: string) => CaseFields | undefined) | undefined;
  const titles: number[] = [];
  const ignored = new Set<string>();
  const ignore = (name: string): void => {
    if (!ignored.has(name) && ignored.size < 100)
      warn(line, `ignoring ${JSON.stringify(name)}, which is not a field of a case`);
    ignored.add(name);
  };

  try {
    for await (const text of textLines(path === '-' ? process.stdin : createReadStream(path))) {
      line++;
      if (text === undefined) {
        yield { line, error: `the line is longer than ${MOST_LINE_CHARACTERS} characters` };
        continue;
      }
      // DOS programs end a file with the byte 1A, and joined files have byte-order marks inside.
      const trimmed = text.replace('\x1a', '').trim();
      if (/^(#|\/\/|$)/.test(trimmed)) continue;

      if (!read) {
        if (/^(\{$|\[\s*(\{|$))/.test(trimmed))
          throw new Error(`line ${line} starts a JSON document; write one case a line`);
        const table = trimmed.startsWith('{') ? undefined : Table.headedBy(text);
        table?.foreignColumns.forEach(ignore);
        if (table) read = (row) => table.read(row);
        else if (trimmed.startsWith('{')) read = (row) => readJsonCase(row.trim(), ignore);
        else if (titles.push(line) > MOST_TITLE_LINES) throw new Error(`it is ${EXPECTED}`);
        else if (/"op"\s*:/i.test(trimmed)) yield { line, error: 'a case must start with "{"' };
        if (table || !read) continue;
      }

      let fields: CaseFields | { error: string } | undefined;
      try {
        fields = read(text);
      } catch (error) {
        fields = {
          error: messageOf(error)
            .replace(/ at line 1\b/, '')
            .slice(0, 300),
        };
      }
      if (fields) yield { line, ...fields };
    }
    if (!read && titles.length > 0) throw new Error(`it is ${EXPECTED}`);
  } catch (cause) {
    throw new LonghandError('INVALID_ARGUMENT', `cannot read ${path}: ${messageOf(cause)}`, {
      cause,
    });
  }
}
