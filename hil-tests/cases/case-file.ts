import { createReadStream } from 'node:fs';
import { fileError, messageOf } from '../../protocol/errors.js';
import { nearestName } from '../../protocol/warnings.js';
import type { CaseFields } from './case-fields.js';
import { KEYS, readJsonCase } from './json-case.js';
import { COLUMNS, Table } from './table-case.js';
import { MAX_LINE_CHARACTERS, textLines } from './text-lines.js';

/** A line of a case file: a case, or why it is not one. */
export type CaseLine = { readonly line: number } & (CaseFields | { readonly error: string });

/** A file with no header or JSON object this near its top is not a case file. */
export const MAX_TITLE_LINES = 20;
const MAX_WARNINGS = 100;
/** A title with a word, a delimiter and a number, or with a case's keys, may be a case. */
const CASE_LIKE = /\w"?\s*[,;|\t]\s*"?[+-]?\d|\bargs\b/i;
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
  let table: Table | undefined;
  const titles: number[] = [];
  const said = new Set<string>();
  const warnOnce = (text: string): void => {
    if (said.has(text) || said.size >= MAX_WARNINGS) return;
    said.add(text);
    warn(line, text);
  };
  const ignore = (name: string): void => {
    const nearest = nearestName(name, table ? COLUMNS.filter(({ length }) => length > 1) : KEYS);
    const advice = nearest ? `; did you mean "${nearest}"?` : '';
    warnOnce(`ignoring ${JSON.stringify(name)}, which is not a field of a case${advice}`);
  };

  try {
    for await (const text of textLines(path === '-' ? process.stdin : createReadStream(path))) {
      line++;
      if (text === undefined) {
        yield { line, error: `the line is longer than ${MAX_LINE_CHARACTERS} characters` };
        continue;
      }
      // DOS programs end a file with the byte 1A, and joined files have byte-order marks inside.
      const trimmed = text.replace('\x1a', '').trim();
      if (/^(#|\/\/|$)/.test(trimmed)) {
        if (trimmed && table?.mayBeRow(text))
          warnOnce(
            'ignoring this comment and any like it; if it is a case, put its first cell in quotes',
          );
        continue;
      }

      if (!read) {
        if (/^(\{$|\[\s*(\{|$))/.test(trimmed))
          throw new Error(`line ${line} starts a JSON document; write one case a line`);
        const headed = (table = trimmed.startsWith('{') ? undefined : Table.headedBy(text));
        table?.foreignColumns.forEach(ignore);
        if (headed) read = (row) => headed.read(row, warnOnce);
        else if (trimmed.startsWith('{')) read = (row) => readJsonCase(row.trim(), ignore);
        else if (titles.push(line) > MAX_TITLE_LINES) throw new Error(`it is ${EXPECTED}`);
        else if (/"op"\s*:/i.test(trimmed)) yield { line, error: 'a case must start with "{"' };
        else if (CASE_LIKE.test(trimmed)) warn(line, 'ignoring this line, as a title');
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
    throw fileError(`cannot read ${path}`, cause);
  }
}
