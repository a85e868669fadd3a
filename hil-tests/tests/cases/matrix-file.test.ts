import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { readMatrix, readParts } from '../../cases/matrix-file.js';
import { scratchFolder } from '../support/command.js';

const path = join(scratchFolder(), 'matrix');
const read = (content, warn = () => {}, layout = {}) => {
  writeFileSync(path, content);
  return readMatrix(path, warn, layout);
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
  ['1,500;2,500', ':1: "1,500" is not a number; write a decimal point'],
  ['1,5;2.5', ':1: "1,5" is not a number; write a decimal point'],
  ['1,5\t2,5', ':1: "1,5" is not a number; write a decimal point'],
  ['"1,234",5\n"2,345",6', ':1: "1,234" is not a number'],
  ['"x"\n5,5\n7', ':3: the row has 1 entries, and the first has 2; if the commas are decimal'],
  ['1+2j,3-1j\n1,2', ':1: the matrix is complex'],
  ['1/2 1/3\n1 2', ':1: "1/2" is not a number'],
  ['5%,10%\n1,2', ':1: "5%" is not a number; if it is a name, give --header'],
  ['$5,$10\n1,2', ':1: "$5" is not a number'],
  ['½,1\n¼,2', ':1: "½" is not a number'],
  ['TRUE,1\nFALSE,2', ':1: "TRUE" is not a number'],
  ['"V1" "V2"\n"1" NA 1\n"2" 2 3', ':2: "NA" is not a finite number'],
  [',0,1\n0,1,\n1,2,', ':2: an entry is empty'],
  ['y\n5.0\n""\n7.0', ':3: an entry is empty'],
  ['name,x,y\na,,2\nb,3,4', ':2: an entry is empty'],
  ['2 2\n1\n2\n3\n4', ':1: it looks like Matrix Market with no banner'],
  ['2 2 2\n1 2\n2 1', ':1: it looks like Matrix Market with no banner'],
  [`m.mtx\0\0${market('array real general', '1 1\n1')}`, ':1: it is not text'],
  [Buffer.from('\x93NUMPY\x01', 'latin1'), ": it is in NumPy's binary format"],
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

const SQUARE = [
  [0, 1.5],
  [2, 3],
];
const COLUMN = [[5], [7]];
const BOTH = 'ignoring this line and the first column';

async function readWithNotes(content, layout) {
  const notes = [];
  return [await read(content, (text) => notes.push(text), layout), notes.join('\n')];
}

it.each([
  ['write.table', '"V1" "V2"\n"1" 0 1.5\n"2" 2 3\n', SQUARE, BOTH],
  ['write.table, with names', '"x y" "z;w"\n"a b" 0 1.5\n"c,\\"d" 2 3\n', SQUARE, BOTH],
  ['write.table, of a subset', '"x"\t"y"\n"2"\t0\t1.5\n"4"\t2\t3\n', SQUARE, BOTH],
  ['write.table, with no quotes', 'V1 V2\n1 0 1.5\n2 2 3\n', SQUARE, '--no-index'],
  ['write.table, with no header', '"1" 0 1.5\n"2" 2 3\n', SQUARE, 'ignoring the first column'],
  ['write.table, of a vector', '"x"\n"1" 5\n"2" 7\n', COLUMN, BOTH],
  ['write.table, with numbers for names', '"7" "3"\n0 1.5\n2 3\n', SQUARE, 'ignoring this line'],
  ['write.csv', '"","1990","1995"\n"2001",0,1.5\n"2005",2,3\n', SQUARE, BOTH],
  ['write.csv2', '"";"V1";"V2"\n"1";0;1,5\n"2";2;3\n', SQUARE, 'commas as decimal points'],
  ['to_csv, of one column', '\ty\n0\t5\n1\t7\n', COLUMN, BOTH],
  ['to_csv, of a series', '\t0\n0\t5\n1\t7\n', COLUMN, BOTH],
  ['to_csv, with no index', '0,1\n0.0,1.5\n2.0,3.0\n', SQUARE, '--no-header'],
  ['to_csv, with a named index', 'id,x,y\n0,0.0,1.5\n1,2.0,3.0\n', SQUARE, BOTH],
  ['to_csv, with only the index named', 'k,0,1\n7,0.0,1.5\n9,2.0,3.0\n', SQUARE, BOTH],
  ['to_csv, with dates', 't,0,1\n2020-01-01,0.0,1.5\n2020-01-02,2.0,3.0\n', SQUARE, BOTH],
  ['to_csv, with spaces', ' 0 1\n0 0.0 1.5\n1 2.0 3.0\n', SQUARE, BOTH],
  ['to_csv, with two levels', ',,x,y\n0,0,0.0,1.5\n0,1,2.0,3.0\n', SQUARE, 'first 2 columns'],
  ['to_csv, twice', ',Unnamed: 0,x,y\n0,0,0.0,1.5\n1,1,2.0,3.0\n', SQUARE, 'first 2 columns'],
  ['a spreadsheet, from column B', ',0,1.5\n,2,3\n', SQUARE, 'the empty column'],
  ['to_csv, with a column named true', 'true,guess\n0,1.5\n2,3\n', SQUARE, 'ignoring this line'],
  ['a title with a number', 'Matrix 1\n0 1.5\n2 3\n', SQUARE, 'ignoring this line,'],
  ['savetxt', '# x y\n0.0e+00 1.5e+00\n2.0e+00 3.0e+00\n# end\n', SQUARE, /^$/],
  ['mmwrite', market('array unsigned-integer general', '2 1\n5\n7\n'), COLUMN, /^$/],
  ['gzip', gzipSync(market('array real general', '2 1\n5\n7\n')), COLUMN, /^$/],
])('reads the file of %s, and says what it drops', async (_, content, matrix, note) => {
  expect(await readWithNotes(content)).toEqual([matrix, expect.stringMatching(note)]);
});

it.each([
  ['0,1\n4,5.5', '[[0,1],[4,5.5]]', '--header', { header: true }, '[[4,5.5]]'],
  ['0\n5\n7', '[[0],[5],[7]]', '--header', { expectedRows: 2 }, '[[5],[7]]'],
  ['0,1\n4.0,5.5', '[[4,5.5]]', '--no-header', { header: false }, '[[0,1],[4,5.5]]'],
  ['t,y\n0,5\n1,7', '[[0,5],[1,7]]', '--index', { index: true }, '[[5],[7]]'],
  ['id,y\n1,5\n2,7', '[[5],[7]]', '--no-index', { index: false }, '[[1,5],[2,7]]'],
  ['1,5\n2,25', '[[1,5],[2,25]]', '--decimal-comma', { decimalComma: true }, '[[1.5],[2.25]]'],
  ['2 2 1\n1 2 5', '[[2,2,1],[1,2,5]]', 'banner', { header: false }, '[[2,2,1],[1,2,5]]'],
])('says how it takes %j, which is ambiguous', async (content, usual, flag, layout, other) => {
  expect(await readWithNotes(content)).toEqual([JSON.parse(usual), expect.stringContaining(flag)]);
  const [matrix, notes] = await readWithNotes(content, layout);
  expect([matrix, notes]).toEqual([JSON.parse(other), expect.not.stringContaining(flag)]);
});

it.each([
  ['1,2\n,\n3,4', ':2: ignoring this row'],
  [',x\na,1\n#b,2', ':3: ignoring this comment'],
  [`Title\n${market('array real general', '1 1\n1')}`, ':1: ignoring this line'],
  ['1,\n2,', ':1: ignoring the empty cells'],
  [market('array real general', '2 2\n1 2\n3 4'), ':5: reading the entries down the columns'],
])('says what may be lost from %j', async (content, note) => {
  expect((await readWithNotes(content))[1]).toContain(note);
});

it.each([
  '1+2j,0-1e-7j\n3+0j,4+0j',
  ' (1.0e+00+2.0e+00j)  (0.0e+00+-1.0e-07j)\n (3.0e+00+0.0e+00j)  (4.0e+00+0.0e+00j)',
  ',0,1\n0,(1+2j),-1e-07j\n1,(3+0j),(4+0j)',
  '"V1" "V2"\n"1" 1+2i 0-1e-07i\n"2" 3+0i 4',
])('reads the complex table %j', async (content) => {
  writeFileSync(path, content);
  const { re, im } = await readParts(path, () => {});
  expect([re.flat(), im.flat()]).toEqual([
    [1, 0, 3, 4],
    [2, -1e-7, 0, 0],
  ]);
});

it('refuses a .mtx file that has lost its banner', async () => {
  writeFileSync(`${path}.mtx`, '2 2 3\n1 2 1.5\n2 1 2\n2 2 3');
  await expect(readMatrix(`${path}.mtx`, () => {})).rejects.toThrow(/:1: .* no banner; add/);
});

it.each([
  ['cut short', gzipSync('1,2\n3,4\n').subarray(0, -6), 'damaged or cut short'],
  ['followed by text', Buffer.concat([gzipSync('1,2\n'), Buffer.from('3,4\n')]), 'damaged'],
  ['too large', Buffer.concat(Array(65).fill(gzipSync(`${' '.repeat(2 ** 20)}\n`))), '64 MiB'],
])('refuses gzip that is %s', async (_, content, cause) => {
  await expect(read(content)).rejects.toThrow(cause);
});
