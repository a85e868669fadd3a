import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { readCoverage } from './coverage.js';

it("reads a release's counts by file name, and tells a user's files apart by path", async () => {
  const folder = mkdtempSync(join(tmpdir(), 'longhand-counts-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const run = (name, source, count) => {
    const point = '\x01f\x02a.sv\x01l\x027\x01n\x023\x01page\x02v_line/a\x01o\x02block';
    writeFileSync(join(folder, `${name}.dat`), `C '${point}' ${count}\n`);
    writeFileSync(join(folder, `${name}.dat.json`), JSON.stringify({ 'a.sv': source }));
  };
  run('release', 'same', 1);
  run('one', { hash: 'same', origin: '/one/a.sv' }, 0);
  run('two', { hash: 'same', origin: '/two/a.sv' }, 0);
  run('two-again', { hash: 'same', origin: '/two/a.sv' }, 4);
  expect(await readCoverage(folder)).toEqual([
    { file: '/one/a.sv', lines: [0, 1], toggles: [0, 0], missedLines: [7] },
    { file: '/two/a.sv', lines: [1, 1], toggles: [0, 0], missedLines: [] },
    { file: 'a.sv', lines: [1, 1], toggles: [0, 0], missedLines: [] },
  ]);
});
