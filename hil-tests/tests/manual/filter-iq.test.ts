import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { execute, ROOT, scratchFolder } from '../support/command.js';

const SCRIPT = join(ROOT, 'examples/filter-iq.mjs');
const folder = scratchFolder();
const newFolder = () => mkdtempSync(join(folder, 'run-'));
const filter = (cwd, ...args) => execute(process.execPath, [SCRIPT, ...args], { cwd });

it('filters whole samples, and reports a last half one', async () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'in.cu8'), Buffer.of(255, 0, 7));
  const { status, stderr } = await filter(cwd, 'in.cu8', 'out');
  expect([status, stderr]).toEqual([1, expect.stringContaining('half sample')]);
  const output = readFileSync(join(cwd, 'out'));
  const firstTap = Math.sin(Math.PI / 16) ** 2 / 8;
  expect(output).toHaveLength(8);
  expect(output.readFloatLE(0)).toBeCloseTo(127.5 * firstTap, 5);
  expect(output.readFloatLE(4)).toBeCloseTo(-127.5 * firstTap, 5);
});

it('leaves no output when it fails, and an earlier one as it was', async () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, 'in'), Float32Array.of(1, NaN));
  writeFileSync(join(cwd, 'earlier'), 'kept');
  for (const output of ['out', 'earlier']) expect((await filter(cwd, 'in', output)).status).toBe(1);
  expect(readdirSync(cwd).sort()).toEqual(['earlier', 'in']);
  expect(readFileSync(join(cwd, 'earlier'), 'utf8')).toBe('kept');
});

it('leaves no output when it is interrupted', async () => {
  const cwd = newFolder();
  const child = spawn(process.execPath, [SCRIPT, '-', 'out', 'int16'], { cwd });
  const exited = once(child, 'exit');
  child.stdin.write(Buffer.alloc(64));
  await vi
    .waitFor(() => expect(readdirSync(cwd)).toHaveLength(1), { timeout: 500_000 })
    .finally(() => child.kill('SIGINT'));
  expect([(await exited)[0], readdirSync(cwd)]).toEqual([130, []]);
});
