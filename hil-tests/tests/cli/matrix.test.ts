import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { readParts } from '../../cases/matrix-file.js';
import { jsonLines, longhand, ROOT, scratchFolder } from '../support/command.js';

const folder = scratchFolder();
const example = (name) => join(ROOT, 'examples', name);
const run = (args, input) => longhand(args, { cwd: folder, input });

it.each(['sim', 'sim:uart', 'sim:usb'])('prints singular values over %s', async (device) => {
  const { status, stdout } = await run([
    'svd',
    example('matrix.mtx'),
    '--json',
    '--device',
    device,
  ]);
  const [{ singularValues, residual, u }] = jsonLines(stdout);
  [4, 3, 2, 1].forEach((k, index) =>
    expect(singularValues[index]).toBeCloseTo(2 - 2 * Math.cos((k * Math.PI) / 5), 14),
  );
  expect([status, residual < 1e-15, u.length]).toEqual([0, true, 4]);
});

it('factors a complex matrix, and writes entries as NumPy reads them', async () => {
  const { stdout } = await run(['svd', example('complex.mtx'), '--json', '--out', 'z']);
  const [{ singularValues, u }] = jsonLines(stdout);
  [2 + Math.SQRT2, 2, 2 - Math.SQRT2].forEach((value, index) =>
    expect(singularValues[index]).toBeCloseTo(value, 14),
  );
  expect(Math.hypot(u[0][0].re, u[0][0].im)).toBeCloseTo(0.5, 14);
  expect(readFileSync(join(folder, 'z-v.csv'), 'utf8')).toMatch(
    /^(-?[\d.e-]+[+-][\d.e-]+j[,\n]){9}$/,
  );
  const { re, im } = await readParts(join(folder, 'z-u.csv'), expect.unreachable);
  expect(re.map((row, i) => row.map((entry, j) => ({ re: entry, im: im[i][j] })))).toEqual(u);
  const alone = await run(['svd', example('complex.mtx'), '--json', '--values-only']);
  expect(jsonLines(alone.stdout)).toEqual([{ rows: 3, columns: 3, singularValues }]);
});

it('runs complex cases from a file, and holds them to what is expected', async () => {
  const table = `op,a,b,c,d,e,f,expect,expect2
cmul,1,2,3,4,,,-5,10
cfma,1,2,3,4,5,-10,0,0
cdiv,1,2,3,4,,,0.44,0.08
cdiv,1,-1,0,0,,,inf,-inf
csqrt,-4,-0,,,,,0,-2
csqrt,4,-0,,,,,2,0
cmul,1,2,3,4,,,-5,10.00000000000001
csqrt,1`;
  const { stdout } = await run(['run', '-', '--json'], table);
  expect(jsonLines(stdout)).toMatchObject([
    { ok: true, result: ['-0x1.4p+2', '0x1.4p+3'] },
    ...Array(4).fill({ ok: true }),
    ...Array(2).fill({ ok: false, error: expect.stringContaining('the case expects') }),
    { ok: false, error: expect.stringContaining('2 arguments') },
  ]);
});

it('writes the factors of a QR, and reports how good they are', async () => {
  const { stdout } = await run(['qr', example('matrix.csv'), '--out', 'a']);
  expect(readFileSync(join(folder, 'a-r.csv'), 'utf8')).toBe('14,21,-14\n0,175,-70\n0,0,35\n');
  expect(stdout).toMatch(/3 x 3, residual \S+, orthogonality \S+, cycles [\d,]+/);
});

it('solves least squares from standard input', async () => {
  writeFileSync(join(folder, 'b.csv'), '6\n0\n0\n');
  const { stdout } = await run(['lstsq', '-', 'b.csv', '--json'], '1,0\n1,1\n1,2');
  const [{ solution, rank }] = jsonLines(stdout);
  expect([rank, ...solution.map((entry) => Number(entry.toFixed(14)))]).toEqual([2, 5, -3]);
});

it('says what it read from gzip on standard input, and keeps that out of the JSON', async () => {
  const table = gzipSync('"V1" "V2"\n"1" 0 1.5\n"2" 2 3\n');
  const { stdout, stderr } = await run(['svd', '-', '--json'], table);
  const [{ singularValues }] = jsonLines(stdout);
  expect(singularValues.map((value) => value.toFixed(4))).toEqual(['3.8256', '0.7842']);
  expect(stderr).toMatch(
    /^stdin:1: ignoring this line and the first column.*\nstdin: read a 2 x 2 matrix\n/,
  );
});

it('takes a layout from flags, and writes a leading 0 so that it is no header', async () => {
  writeFileSync(join(folder, 'y.csv'), '0\n0\n3\n');
  const args = ['lstsq', '-', 'y.csv', '--header', '--index', '--decimal-comma', '--out', 'fit'];
  const { stderr } = await run(args, '9 8 7\n5 1,5 0\n3 0 2');
  expect(stderr).toContain('y.csv: read a 2 x 1 matrix');
  expect(readFileSync(join(folder, 'fit-solution.csv'), 'utf8')).toBe('0.0\n1.5\n');
});

it('writes none of its files if one cannot be written', async () => {
  mkdirSync(join(folder, 'full-r.csv'));
  writeFileSync(join(folder, 'full-q.csv'), 'earlier');
  const { status } = await run(['qr', example('matrix.csv'), '--out', 'full']);
  expect([status, readFileSync(join(folder, 'full-q.csv'), 'utf8')]).toEqual([2, 'earlier']);
});

it.each([
  [['qr', '-'], '1,2\nNaN,4', 2, 'stdin:2: "NaN" is not a finite number'],
  [['svd', 'absent.csv'], '', 2, 'cannot read absent.csv'],
  [['svd', example('matrix.mtx'), '--max-sweeps', '1'], '', 1, 'has not converged in 1 sweeps'],
  [['svd', '-', '--device', 'sim?preset=small'], '1', 1, 'has no CORDIC unit'],
])('refuses %j', async (args, input, wanted, cause) => {
  const { status, stderr } = await run(args, input);
  expect([status, stderr]).toEqual([wanted, expect.stringContaining(cause)]);
});

it('runs angles and lengths from a case file, and holds them to what is expected', async () => {
  const cases = [
    { op: 'hypot', args: ['3', '4'], expect: ['5'] },
    {
      op: 'sincos',
      args: ['0x1.0f0cf064dd592p+73'],
      expect: ['-0.85220084976718880177', '0.52321478539513894550'],
    },
    { op: 'atan2', args: ['-0', '-1'], precision: 24 },
    { op: 'hypot', args: ['3', '4'], expect: ['5.00000000000001'] },
    { op: 'sincos', args: ['1'], precision: 100 },
  ];
  const { status, stdout } = await run(
    ['run', '-', '--json'],
    cases.map((each) => JSON.stringify(each)).join('\n'),
  );
  expect(jsonLines(stdout)).toMatchObject([
    { ok: true, result: ['0x1.4p+2'] },
    { ok: true },
    { ok: true, result: ['-0x1.921fb6p+1'] },
    { ok: false, error: expect.stringContaining('the case expects') },
    { ok: false, error: expect.stringContaining('cordic256') },
  ]);
  expect(status).toBe(1);
});
