// Exit status 0 means that every case ran, passed and was reported; and no file is left half written.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { execute, LONGHAND, longhand, ROOT, scratchFolder } from '../support/command.js';

const scratch = scratchFolder();
const DEVICE = ['--device', 'sim?preset=small'];
const GOOD = '{"op": "mul", "args": ["6", "7"]}\n';
const BAD = '{"op": "mul", "args": ["6", "7"], "expect": ["43"]}\n';

/** A folder with a file of cases and an earlier report. */
function project(cases = GOOD) {
  const cwd = mkdtempSync(join(scratch, 'project-'));
  writeFileSync(join(cwd, 'cases.jsonl'), cases);
  writeFileSync(join(cwd, 'report'), 'earlier');
  return { cwd, read: (name = 'report') => readFileSync(join(cwd, name), 'utf8') };
}

/** Runs a line of bash, in which "$@" is the command. */
const inShell = (cwd, line, args) =>
  execute('bash', ['-o', 'pipefail', '-c', line, '-', process.execPath, LONGHAND, ...args], {
    cwd,
  });

it.each([
  ['fails', BAD, 1],
  ['passes', GOOD, 2],
])('tells when its reader leaves after a case that %s', async (_, first, status) => {
  const { cwd, read } = project(first + GOOD.repeat(5000));
  const args = ['run', 'cases.jsonl', '--junit', 'report', ...DEVICE];
  expect((await inShell(cwd, '"$@" | head -1', args)).status).toBe(status);
  expect(read()).toMatch(/name="line 1: mul"[^]*the rest of the file"><failure[^]*<\/testsuites>/);
});

it.each([
  [['run', 'cases.jsonl', ...DEVICE]],
  [['test', '--cases', '2', '--unit', 'loopback', '--json', ...DEVICE]],
  [['generate', '--preset', 'loopback', '--json']],
])('fails %j on a full disk', async (args) => {
  expect(await inShell(project().cwd, '"$@" > /dev/full', args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cannot write to standard output: ENOSPC'),
  });
});

// A limit on a file's size cuts a write short, as the last free block of a disk does.
it('fails when only a part of its last line is written', async () => {
  const args = ['svd', join(ROOT, 'examples/matrix.csv'), '--json'];
  const line = 'head -c 1000 /dev/zero > out; ulimit -f 1; "$@" >> out';
  const { cwd } = project();
  expect((await longhand(args, { cwd })).status).toBe(0);
  expect(await inShell(cwd, line, args)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('EFBIG'),
  });
});

it('keeps the earlier report if the new one does not fit', async () => {
  const { cwd, read } = project(GOOD.repeat(100));
  const args = ['run', 'cases.jsonl', '--junit', 'report', ...DEVICE];
  expect((await longhand(args.with(3, 'other'), { cwd })).status).toBe(0);
  expect((await inShell(cwd, 'ulimit -f 1; "$@"', args)).status).toBe(2);
  expect([read(), readdirSync(cwd)]).toEqual(['earlier', ['cases.jsonl', 'other', 'report']]);
});

it.each([
  ['SIGINT', 130, ['run', '-'], 'line 1: mul'],
  ['SIGTERM', 143, ['test', '--duration', '2s'], 'mul'],
])('reports what ran before %s', async (signal, status, command, ran) => {
  const { cwd, read } = project();
  const args = [LONGHAND, ...command, '--junit', 'report', ...DEVICE];
  const child = spawn(process.execPath, args, { cwd });
  child.stdin.write(GOOD);
  await once(child.stdout, 'data');
  child.kill(signal);
  expect(await once(child, 'exit')).toEqual([status, null]);
  expect(read()).toMatch(
    RegExp(`time="[\\d.]+" name="${ran}"/>[^]*stopped by ${signal}[^]*</testsuites>`),
  );
});

it('writes no report, and leaves an earlier one, if nothing ran', async () => {
  const { cwd, read } = project();
  const args = ['test', '--with', 'absent.ts', '--html', 'new.html', '--junit', 'report'];
  expect((await longhand(args, { cwd })).status).toBe(2);
  expect([read(), readdirSync(cwd)]).toEqual(['earlier', ['cases.jsonl', 'report']]);
});

it('writes a report through a link or down a pipe, but never over its input', async () => {
  const { cwd, read } = project();
  const run = (report) => ['run', 'cases.jsonl', '--junit', report, ...DEVICE];
  symlinkSync('report', join(cwd, 'link'));
  symlinkSync('cases.jsonl', join(cwd, 'alias'));
  await longhand(run('link'), { cwd });
  expect(read()).toContain('tests="1" failures="0"');
  expect((await inShell(cwd, '"$@" | cat', run('/dev/stdout'))).stdout).toContain('</testsuites>');
  expect((await longhand(run('alias'), { cwd })).stderr).toContain('it is also an input');
  expect(read('cases.jsonl')).toBe(GOOD);
});
