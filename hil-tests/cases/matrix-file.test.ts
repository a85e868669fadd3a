import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { readMatrix, readParts } from './matrix-file.js';

const path = join(scratchFolder(), 'matrix');
const read = (content, warn = () => {}) => {
  writeFileSync(path, content);
  return readMatrix(path, warn);
};
const market = (kind, body) => `%%MatrixMarket matrix ${kind}\n% a comment\n\n${body}`;

it.each(
  Object.entries({
    'plain CSV': '1,-2.5\n3,4\n',
    'a spreadsheet on Windows': '\uFEFFsep=;\r\n"1"; -2.5;\r\n;;\r\n3;4e0;\r\n\x1a',
    'UTF-16 with tabs': Buffer.from('\uFEFF1\t−2.5\r\n3\t4', 'utf16le'),
    'spaces, comments and Fortran': '# made by hand\n  1.0D0   -.25d+1\n// more\n+3 0x1p2',
    'a title and column names': 'My matrix, of 2 rows\nx,y\n1,-2.5\n3,4',
    'row names': 'name,x,y\nfirst,1,-2.5\nsecond,3,4',
    'a data frame': ',0,1\n0,1,-2.5\n1,3,4',
    'an array, by columns': market('array real general', '2 2\n1\n3\n-2.5\n4'),
    'coordinates, one of them in two parts': market(
      'COORDINATE Real General',
      '2 2 5\n2 2 4\n1 1 1\n2\t1 1\n1 2 -2.5\n2 1 2',
    ),
  }),
)('reads %s', async (_, content) => {
  expect(await read(content)).toEqual([
    [1, -2.5],
    [3, 4],
  ]);
});

it.each([
  [
    'coordinate integer symmetric',
    '2 2 2\n1 1 5\n2 1 7',
    [
      [5, 7],
      [7, 0],
    ],
  ],
  ['coordinate pattern general', '1 3 1\n1 2', [[0, 1, 0]]],
  ['coordinate real general', '1 2 0', [[0, 0]]],
  [
    'array real symmetric',
    '2 2\n1\n2\n3',
    [
      [1, 2],
      [2, 3],
    ],
  ],
  [
    'array real skew-symmetric',
    '2 2\n2',
    [
      [0, -2],
      [2, 0],
    ],
  ],
])('reads a matrix that is %s', async (kind, body, matrix) => {
  expect(await read(market(kind, body))).toEqual(matrix);
});

it.each([
  ['array complex general', '1 2\n1 2\n3 -4', [[1, 3]], [[2, -4]]],
  [
    'array complex hermitian',
    '2 2\n1 0\n2 3\n4 0',
    [
      [1, 2],
      [2, 4],
    ],
    [
      [0, -3],
      [3, 0],
    ],
  ],
  [
    'coordinate complex symmetric',
    '2 2 1\n2 1 2 3',
    [
      [0, 2],
      [2, 0],
    ],
    [
      [0, 3],
      [3, 0],
    ],
  ],
  [
    'coordinate complex skew-symmetric',
    '2 2 1\n2 1 2 3',
    [
      [0, -2],
      [2, 0],
    ],
    [
      [0, -3],
      [3, 0],
    ],
  ],
])('reads a matrix that is %s', async (kind, body, re, im) => {
  writeFileSync(path, market(kind, body));
  expect(await readParts(path, () => {})).toEqual({ re, im });
});

it.each([
  ['array', '1 1\n1', ':5: a complex entry has two numbers'],
  ['coordinate', '1 1 1\n1 1 1', ':5: an entry has 4 fields'],
])('refuses a complex %s that lacks a part', async (format, body, cause) => {
  writeFileSync(path, market(`${format} complex general`, body));
  await expect(readParts(path, () => {})).rejects.toThrow(cause);
});

it('says what it passes over', async () => {
  const warnings = [];
  await read('x,y\n1,2', (text) => warnings.push(text));
  expect(warnings).toEqual([`${path}:1: ignoring this line, which holds names`]);
});

it.each([
  ['1,2\n3', ':2: the row has 1 entries, and the first has 2'],
  ['NaN,2\n3,4', ':1: "NaN" is not a finite number'],
  ['1,2\n#DIV/0!,4', ':2: "#DIV/0!" is not a finite number'],
  ['1,1e999', ':1: "1e999" is not a finite number'],
  ['1,,2', ':1: an entry is empty'],
  [',7,2\n1,2,3', ':1: an entry is empty'],
  ['1,2x\n3,4', ':1: "2x" is not a number'],
  ['1x,2\n3,4', ':2: this row starts with a number, but the first with "1x"'],
  ['1,5;2,5', ':1: "1,5" is not a number; write a decimal point'],
  ['', ': it holds no matrix'],
  [market('array complex general', ''), ':1: the matrix is complex'],
  [market('array real general', '2 2\n1\n2\n3'), ': it ends after 3 of its 4 entries'],
  [market('array real general', '1 1\n1\n2'), ':6: there are more than the 1 entries'],
  [
    market('coordinate real general', '2 2 1\n3 1 1'),
    ':5: the row must be a whole number from 1 to 2',
  ],
  [
    market('coordinate real symmetric', '2 2 2\n2 1 1\n1 2 1'),
    ':6: a symmetric matrix lists one triangle',
  ],
  [market('coordinate real general', '100000 100000 1'), ':4: a matrix has at most 262144 entries'],
])('refuses %j', async (content, cause) => {
  await expect(read(content)).rejects.toThrow(`cannot read ${path}${cause}`);
});
