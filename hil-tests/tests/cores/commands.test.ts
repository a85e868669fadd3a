import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { jsonLines, longhand } from '../support/command.js';
import { coreFile, projectOf } from './project.js';

const MIXED = fileURLToPath(new URL('mixed.core.ts', import.meta.url));

async function run(lines) {
  const input = lines.join('\n');
  const { status, stdout } = await longhand(['run', '-', '--with', MIXED, '--json'], { input });
  return { status, cases: jsonLines(stdout) };
}

test('run takes integers, floats and packets, and a core before a built-in op', async () => {
  const table = ['op,a,b,expect,expect2', 'joiner,-3,0x10,13,-19', 'FMUL,1.5,-0x1p-2,-0.375'];
  const { status, cases } = await run([...table, 'fmul,inf,0,nan', 'encoder,110022,,02110222']);
  expect(cases.map(({ result }) => result)).toEqual([
    ['0xd', '-0x13'],
    ['-0x1.8p-2'],
    ['nan'],
    ['02110222'],
  ]);
  expect(status).toBe(0);
});

test('run names the line of each bad case, and goes on', async () => {
  const bad = [
    [{ op: 'joiner', args: [1, 2], expect: [3, 5] }, 'difference is -1 but the case expects 5'],
    [{ op: 'joiner', args: [-300, 1] }, '"-300" is outside this sint(8)'],
    [{ op: 'joiner', args: [1] }, 'it needs 2 arguments'],
    [{ op: 'encoder', args: ['123'] }, '"123" is not a packet'],
    [{ op: 'hangs', args: [0x8000] }, 'it hung'],
    [{ op: 'axi', args: [0] }, 'axi is on a bus'],
    [{ op: 'axi.read', args: [0] }, 'axi is on a bus'],
  ];
  const fields = [...bad.map(([each]) => each), { op: 'hangs', args: [7], expect: 3 }];
  const { status, cases } = await run(fields.map((each) => JSON.stringify(each)));
  expect(cases.map(({ error }) => error)).toEqual([
    ...bad.map(([, cause], index) => expect.stringContaining(`stdin:${index + 1}: ${cause}`)),
    undefined,
  ]);
  expect(status).toBe(1);
});

const SWEEP = coreFile("sweep({ Fault: [0, 3] }, (chosen) => cores.joiner('joiner', chosen))");

test('test runs each core of a sweep, or the one that is named', async () => {
  const project = projectOf({ 'm.core.ts': SWEEP });
  const failures = async (...args) => {
    const { stdout } = await project.run(['test', '--with', 'm.core.ts', '--json', ...args]);
    return jsonLines(stdout).map(({ unit, failed }) => `${unit} ${failed}`);
  };
  expect(await failures('--cases', '500')).toEqual(['joiner_fault0 0', 'joiner_fault3 1']);
  expect(await failures('--unit', 'joiner_fault3')).toEqual(['joiner_fault3 1']);
});

test("generate writes a bench for each core, and the user's file once, as it is", async () => {
  const project = projectOf({ 'm.core.ts': SWEEP });
  expect((await project.run(['generate', 'out', '--with', 'm.core.ts'])).status).toBe(0);
  const { units, files } = JSON.parse(project.read('out/manifest.json'));
  expect(units.map(({ name, family }) => `${family} ${name}`)).toEqual([
    'core joiner_fault0',
    'core joiner_fault3',
  ]);
  expect(files.filter((name) => name.includes('joiner'))).toHaveLength(3);
  expect(project.read('out/joiner.sv')).toBe(project.read('rtl/joiner.sv'));
  expect(project.read(`out/${units[1].module}.sv`)).toContain('.Fault(3)');
});
