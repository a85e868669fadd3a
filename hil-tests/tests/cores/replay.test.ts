import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { execute, jsonLines, ROOT } from '../support/command.js';
import { loadReplay } from '../../harness/replay-file.js';
import { readVcd } from '../support/vcd.js';
import { coreFile, projectOf, VITEST } from './project.js';

const STORED = join(ROOT, 'hil-tests/tests/cli/replay-v2.json');

async function failureOf(project) {
  const { stdout } = await project.run(['test', '--with', 'm.core.ts', '--json']);
  return jsonLines(stdout)[0].failures[0];
}

async function replay(project, ...args) {
  const { status, stdout, stderr } = await project.run(['replay', ...args, '--json']);
  expect(stdout, stderr).not.toBe('');
  return { status, stderr, ...JSON.parse(stdout) };
}

describe.each([
  {
    module: 'pipeline',
    core: "cores.pipeline('ignores_enable', { Fault: 1 })",
    ports: { data: 'y', valid: 'out_valid' },
    flaw: ' || Fault == 1',
  },
  {
    module: 'axi_registers',
    core: "cores.axi('ignores_strobes', { Fault: 3 })",
    ports: { data: 's_rdata', valid: 's_rvalid' },
    flaw: ' || Fault == 3',
  },
])('the failure of $module', ({ module, core, ports, flaw }) => {
  const project = projectOf({ 'm.core.ts': coreFile(core) });
  let failure;
  beforeAll(async () => {
    failure = await failureOf(project);
  });

  test('comes again, at the cycle that it names, in a waveform of the module alone', async () => {
    expect(JSON.parse(project.read(failure.replayFile)).version).toBe(2);
    const [, wrong, place, ns] = / is (\w+).*?(at cycle \d+ \((\d+) ns)/s.exec(failure.message);
    const { status, fault, diagnosis, waveform } = await replay(project, failure.replayFile);
    expect([status, diagnosis, fault]).toEqual([1, 'logic', expect.stringContaining(place)]);

    const { timescale, names, moments } = readVcd(project.at(waveform));
    expect(timescale).toBe('1ns');
    expect(new Set(names.map((name) => name.split('.')[0]))).toEqual(new Set([module]));
    const { values } = moments.findLast(({ time }) => time <= Number(ns));
    const seen = Object.values(ports).map((port) => values[`${module}.${port}`]);
    expect(seen).toEqual([BigInt(wrong), 1n]);
  });

  test('is gone once the RTL is mended', async () => {
    project.edit(`rtl/${module}.sv`, flaw, '');
    expect(await replay(project, failure.replayFile)).toMatchObject({
      status: 0,
      diagnosis: 'other-rtl',
    });
  });
});

test('the failure of a core that a test file describes is replayed without that file', async () => {
  const project = projectOf({
    'm.test.ts': `import { fpgaTest } from 'longhand-fpga/vitest';
      import { expect } from 'vitest';
      import { pipeline } from './cores.js';
      const core = pipeline('ignores_enable', { Fault: 1 }, { definedIn: import.meta.url });
      fpgaTest({ units: [core] })('cases', { timeout: 60_000 }, ({ fpga }) =>
        expect(fpga).toPassGeneratedCases());`,
  });
  const { stderr } = await execute(process.execPath, [VITEST, 'run'], { cwd: project.folder });
  const file = `longhand-failures/${readdirSync(project.at('longhand-failures'))[0]}`;
  expect(stderr).toContain(`npx longhand replay ${file}`);
  const outcome = await replay(project, file);
  expect(outcome).toMatchObject({ status: 1, fault: JSON.parse(project.read(file)).fault });
  expect(outcome.stderr).not.toContain('Warning');
});

test('a stored replay file of version 2 opens, and gives an FST if asked', async () => {
  const project = projectOf({});
  expect(await replay(project, STORED, '--waveform', 'wave.fst')).toMatchObject({
    status: 1,
    fault: expect.stringMatching(/^y is .* but the reference gives 0/),
  });
  // An FST starts with a header block, whose type is 0 and whose length is 329.
  expect(readFileSync(project.at('wave.fst')).toString('hex', 0, 9)).toBe('000000000000000149');
});

test.each(['utf8', 'utf16le'])(
  'a replay file may be %s with a byte order mark',
  async (encoding) => {
    const path = projectOf({}).at('marked.json');
    writeFileSync(path, `\uFEFF${readFileSync(STORED, 'utf8')}`, encoding);
    expect((await loadReplay(path)).core.bursts).toEqual((await loadReplay(STORED)).core.bursts);
  },
);

test.each([
  ['', undefined, '"core" must hold an object'],
  ['.bursts', [], 'it holds no cases'],
  ['.bursts.0.cases.0', null, '"cases" must hold an object'],
  ['.bursts.0.cases.0.inputs.a', 7, '"a" must hold text'],
  ['.bursts.0.cases.0.inputs.a', '0x10000', 'is outside this uint(16)'],
  ['.bursts.0.cases.0.expected', undefined, '"expected" must have y'],
  ['.bursts.0.sourcePaces', 7, 'sourcePaces must be a list'],
  ['.bursts.0.enablePace', 'slow', 'a pace must be one of'],
  ['.bursts.0.waitsForValid', 'yes', 'waitsForValid must be true or false'],
  ['.bursts.0.reset', null, 'reset must be an object'],
  ['.description.inputs.a', null, 'a in inputs must be a type'],
  ['.description.inputs.a.least.bigint', 'x', '"x"'],
])('a replay file whose core%s is %j is refused by name', async (path, value, cause) => {
  const content = JSON.parse(readFileSync(STORED, 'utf8'));
  const keys = `core${path}`.split('.');
  keys.slice(0, -1).reduce((part, key) => part[key], content)[keys.at(-1)] = value;
  const project = projectOf({});
  writeFileSync(project.at('bad.json'), JSON.stringify(content));
  const { status, stderr } = await project.run(['replay', 'bad.json']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^longhand: cannot \w+ bad\.json: /)]);
  expect(stderr).toContain(cause);
});
