import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { parseInteger } from '../../../protocol/integer-text.js';
import { readCases } from '../../cases/case-file.js';
import { MAX_LINE_CHARACTERS, textLines } from '../../cases/text-lines.js';
import { scratchFolder } from '../support/command.js';

const path = join(scratchFolder(), 'cases');

async function read(content, warn = () => {}) {
  writeFileSync(path, content);
  const lines = [];
  for await (const line of readCases(path, warn)) lines.push(line);
  return lines;
}

const LONG = '123456789012345678901234567890';
const CSV = `op,a,b,expect,expect2\ndivrem,-100,7,-14,-2\nisqrt,${LONG},,,\n`;
const JSONL = `{"op": "divrem", "args": ["-100", "7"], "expect": ["-14", "-2"]}\n{"op": "isqrt", "args": ["${LONG}"]}\n`;
const CASES = [
  { op: 'divrem', args: ['-100', '7'], expect: ['-14', '-2'] },
  { op: 'isqrt', args: [LONG], expect: undefined },
];
const SAVED_AS = {
  plain: (text) => text,
  'UTF-8 with a mark': (text) => `\uFEFF${text}`,
  'UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16, big-endian': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  gzip: (text) => gzipSync(text),
  'gzip, in two members': (text) =>
    Buffer.concat([text.slice(0, 9), text.slice(9)].map((part) => gzipSync(part))),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'no final newline': (text) => text.trimEnd(),
  'blank rows and comments': (text) => `# op, a, b\n\n${text.replaceAll('\n', '\n  \n// more\n')}`,
  'a title in Latin-1': (text) => Buffer.from(`Prüfung, Teil 2\n${text}`, 'latin1'),
  spaces: (text) => text.replaceAll(',', ' , ').replace(/^(?=.)/gm, '  '),
};

it.each(Object.entries(SAVED_AS))('reads both formats saved as: %s', async (_, save) => {
  expect(await read(save(CSV))).toMatchObject(CASES);
  expect(await read(save(JSONL))).toMatchObject(CASES);
});

it.each([
  ['tabs', CSV.replaceAll(',', '\t')],
  ['semicolons', `sep=;\n${CSV.replaceAll(',', ';')};;;;\n`],
  ['quotes', CSV.replace(/[^,\n]+/g, '"$&"')],
  ['capitals', CSV.replace(/^.*/, (header) => header.toUpperCase())],
  ['other column order', `b,op,expect2,expect,a\n7,divrem,-2,-14,-100\n,isqrt,,,${LONG}`],
  [
    "R's write.csv",
    `"","op","a","b","expect","expect2"\n"1","divrem","-100",7,-14,-2\n"2","isqrt","${LONG}",NA,NA,NA`,
  ],
  [
    "R's write.table",
    `"op" "a" "b" "expect" "expect2"\n"1" "divrem" "-100" 7 -14 -2\n"2" "isqrt" "${LONG}" NA NA NA`,
  ],
  ['a quoted first cell that starts with #', `id,${CSV.replace(/\n(?=.)/g, '\n"#1",')}`],
  ['short rows', CSV.replace(',,,', '')],
  ['bare JSON numbers', JSONL.replace(/"(-?\d+)"/g, '$1')],
  ['JSON keys in capitals', JSONL.replaceAll('"op"', '"Op"')],
])('reads %s', async (_, text) => {
  expect(await read(text)).toMatchObject(CASES);
});

it('warns once of a field that it ignores', async () => {
  const warnings = [];
  await read('{"op": "mul", "expct": 1}\n{"op": "mul", "expct": 1}', (...warning) =>
    warnings.push(warning),
  );
  expect(warnings).toEqual([[1, expect.stringContaining('"expct"')]]);
});

it.each([
  ['op,a,expected\nisqrt,4,3', 1, 'did you mean "expect"?'],
  ['op,a,,expect\nisqrt,4,3,', 2, 'column 3, which has no name'],
  ['isqrt,4,3\nop,a,expect', 1, 'as a title'],
  [',op,a\n#1,isqrt,4', 2, 'ignoring this comment'],
  ['op,a,expect\nisqrt,4,NA', 2, 'NA as an empty cell'],
])('warns of what it leaves out of %j', async (text, line, cause) => {
  const warnings = [];
  await read(text, (...warning) => warnings.push(warning));
  expect(warnings).toEqual([[line, expect.stringContaining(cause)]]);
});

it.each([
  ['{"op": "isqrt", "args": [4], "expect": [3], "Expect": [2]}', '"expect" appears twice'],
  ['op a b expect\nisqrt 4  2', 'write NA for an empty one'],
])('refuses the case in %j', async (text, cause) => {
  expect(await read(text)).toMatchObject([{ error: expect.stringContaining(cause) }]);
});

it('gives the line of a bad row, and reads on', async () => {
  expect(await read('Title\nop,a,b\nmul,1,234,5\nmul,"1,2\nmul,,2\nmul,3,4')).toMatchObject([
    { line: 3, error: expect.stringContaining('inside a number') },
    { line: 4, error: expect.stringContaining('Quote Not Closed') },
    { line: 5, error: 'the column "a" is empty' },
    { line: 6, args: ['3', '4'] },
  ]);
});

it('refuses a line beyond the limit, and reads on', async () => {
  expect(await read(`op,a\nisqrt,${'1'.repeat(MAX_LINE_CHARACTERS)}\nisqrt,4`)).toMatchObject([
    { line: 2, error: expect.stringContaining('longer than') },
    { line: 3, args: ['4'] },
  ]);
});

it.each([
  ['mul,6,7\n', 'header'],
  ['[\n{"op": "mul"}\n]', 'one case a line'],
  ['op,a,a\n', 'appears twice'],
  ['PK\x03\x04', 'save it as CSV'],
])('refuses the file %j', async (text, cause) => {
  await expect(read(text)).rejects.toThrow(cause);
});

it('splits lines the same way when the bytes come one at a time', async () => {
  const lines = [];
  for await (const line of textLines(
    [...Buffer.from('\uFEFFé\r\n\r\nb\rc', 'utf16le')].map((byte) => Buffer.of(byte)),
  ))
    lines.push(line);
  expect(lines).toEqual(['é', '', 'b', 'c']);
});

it('reads integers as spreadsheets keep them, but not as they spoil them', () => {
  expect(["'12", '="12"', '12.0', '\u221212'].map(parseInteger)).toEqual([12n, 12n, 12n, -12n]);
  for (const text of ['1.23E+45', '1,23E+45', '1e21'])
    expect(() => parseInteger(text)).toThrow('spreadsheet');
  for (const text of ['1,234', '1.000', '12.5', '1 234', '12345678901234567890.0'])
    expect(() => parseInteger(text)).toThrow('ambiguous');
});
