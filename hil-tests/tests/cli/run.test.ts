import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { jsonLines, longhand, ROOT, scratchFolder } from '../support/command.js';

const folder = scratchFolder();

function caseFile(name, ...lines) {
  writeFileSync(
    join(folder, name),
    lines.map((line) => `${typeof line === 'string' ? line : JSON.stringify(line)}\n`).join(''),
  );
  return join(folder, name);
}

it('prints a line a case, in order, in hexadecimal', async () => {
  const file = caseFile(
    'good.jsonl',
    { op: 'divrem', args: ['-0x64', '7'], expect: ['-14', '-2'] },
    '',
    { op: 'mul', args: [6, '0X7'] },
    { op: 'isqrt', args: ['255'], expect: '15' },
  );
  const { status, stdout } = await longhand(['run', file, '--json']);
  const cycles = expect.any(Number);
  expect(jsonLines(stdout)).toEqual([
    { op: 'divrem', result: ['-0xe', '-0x2'], cycles, ok: true },
    { op: 'mul', result: ['0x2a'], cycles, ok: true },
    { op: 'isqrt', result: ['0xf'], cycles, ok: true },
  ]);
  expect(status).toBe(0);
});

it('names the line and the cause of each bad case, and still runs the others', async () => {
  const bad = [
    [{ op: 'mul', args: ['6', '7'], expect: ['43'] }, 'the case expects 0x2b'],
    [{ op: 'divrem', args: ['1', '0'] }, 'division by zero'],
    [{ op: 'isqrt', args: [`0x1${'0'.repeat(65_536)}`] }, 'at most 262144'],
    [{ op: 'toString', args: [] }, 'unknown op "toString"'],
    [{ op: 'mul', args: ['1'] }, 'needs 2 arguments'],
    [{ op: 'mul', args: ['1.5', '2'] }, '"1.5"'],
    [{ op: 'mul', args: ['', '2'] }, '""'],
    ['{"op": "mul", "args": [', 'JSON'],
    ['[1, 2]', 'JSON object'],
  ];
  const file = caseFile('bad.jsonl', ...bad.map(([line]) => line), { op: 'mul', args: ['2', '2'] });
  const { status, stdout } = await longhand(['run', file, '--json']);
  const results = jsonLines(stdout);
  bad.forEach(([, cause], index) => {
    expect(results[index].ok).toBe(false);
    expect(results[index].error).toContain(`bad.jsonl:${index + 1}: `);
    expect(results[index].error).toContain(cause);
  });
  expect(results.at(-1)).toMatchObject({ result: ['0x4'], ok: true });
  expect(status).toBe(1);
});

it('reads standard input', async () => {
  const { stdout } = await longhand(['run', '-'], { input: '{"op": "mul", "args": ["6", "7"]}' });
  expect(stdout).toMatch(/^ok +stdin:1: mul = 0x2a \(\d+ cycles\)\n1 passed, 0 failed\n$/);
});

it('runs the example', async () => {
  const { status, stdout } = await longhand(['run', join(ROOT, 'examples/cases.jsonl')]);
  expect([status, stdout]).toEqual([0, expect.stringContaining('0 failed')]);
});

it.each([
  [2, 'cannot read', () => [join(folder, 'absent')]],
  [2, 'it is a folder', () => [folder]],
  [2, 'holds no cases', () => [caseFile('empty.jsonl', '')]],
  [2, 'bad device address', () => [caseFile('any.jsonl', '{}'), '--device', 'simm']],
  [
    3,
    'no such port',
    () => [caseFile('any.jsonl', '{}'), '--device', `serial:${join(folder, 'tty')}`],
  ],
])('exits with %i, saying "%s"', async (expected, cause, args) => {
  const { status, stdout, stderr } = await longhand(['run', '--json', ...args()]);
  expect({ status, stdout, stderr }).toEqual({
    status: expected,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
});
