// A child vitest in watch mode, whose test files name their RTL through watchFiles.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  appendFileSync,
  cpSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { ROOT, scratchFolder } from '../support/command.js';

const NODE = process.execPath;
const VITEST = join(ROOT, 'node_modules/vitest');
const WATCH = 'dist/hil-tests/harness/watch.js';
const PATIENCE = { timeout: 30_000, interval: 50 };
const folder = scratchFolder();

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

const INSTALLS = {
  installed(target) {
    for (const path of [WATCH, 'dist/protocol', 'package.json'])
      cpSync(join(ROOT, path), join(target, path), { recursive: true });
    symlinkSync(join(ROOT, 'node_modules'), join(target, 'node_modules'));
  },
  linked: (target) => symlinkSync(ROOT, target),
};

const SAVES = {
  'in place': (path, text) => writeFileSync(path, text),
  'by renaming a new file over it': (path, text) => {
    writeFileSync(`${path}.new`, text);
    renameSync(`${path}.new`, path);
  },
  'after renaming it to a backup': (path, text) => {
    renameSync(path, `${path}~`);
    // The watcher gets time to see that the file has gone, as it does with an editor.
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 40);
    writeFileSync(path, text);
    rmSync(`${path}~`);
  },
};

/** Starts vitest on a test file for each key of `watched`. Each fails as a build would, on "broken". */
function startProject(name, install, watched, config = undefined) {
  const project = join(folder, name, 'project');
  const at = (path) => join(project, path);
  write(at('package.json'), '{"type": "module"}');
  write(at('../runs'), '');
  mkdirSync(at('node_modules'));
  symlinkSync(VITEST, at('node_modules/vitest'));
  INSTALLS[install](at('node_modules/longhand-fpga'));
  if (config) write(at('vitest.config.js'), `export default ${JSON.stringify({ test: config })};`);
  for (const [test, files] of Object.entries(watched)) {
    for (const file of files.filter((each) => !each.includes('missing'))) write(at(file), 'first');
    write(
      at(`${test}.test.js`),
      `import { appendFileSync, existsSync, readFileSync } from 'node:fs';
      import { beforeAll, test } from 'vitest';
      import { watchFiles } from './node_modules/longhand-fpga/${WATCH}';
      const files = ${JSON.stringify(files.map(at))};
      beforeAll(async () => {
        await watchFiles(files);
        const texts = files.filter(existsSync).map((file) => readFileSync(file, 'utf8'));
        appendFileSync(${JSON.stringify(at('../runs'))}, '${test}: ' + texts.join(', ') + '\\n');
        if (texts.includes('broken')) throw new Error('the build failed');
      });
      test('${test}', () => {});`,
    );
  }
  const child = spawn(NODE, [join(VITEST, 'vitest.mjs'), '--watch', '--maxWorkers=1'], {
    cwd: project,
    env: { PATH: process.env.PATH, HOME: process.env.HOME, NO_COLOR: '1' },
  });
  let [said, seen] = ['', 0];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (said += text));
  const rounds = () => said.match(/(Waiting|Watching) for file changes/g)?.length ?? 0;
  /** Waits for vitest to finish a round after `change`, and gives the runs that were in it. */
  const runsAfter = async (change = () => {}) => {
    const before = rounds();
    change();
    await vi.waitFor(() => expect(rounds(), said).toBeGreaterThan(before), PATIENCE);
    const runs = readFileSync(at('../runs'), 'utf8').split('\n').slice(seen, -1);
    seen += runs.length;
    return runs.sort();
  };
  const exited = once(child, 'exit');
  return { at, runsAfter, said: () => said, stop: () => (child.kill(), exited) };
}

describe.each(Object.keys(INSTALLS))('with Longhand %s', (install) => {
  const watched = {
    near: ['rtl/near.sv', 'rtl/missing.svh'],
    far: ['../ip blocks/far.sv'],
    one: ['rtl/shared.svh'],
    other: ['rtl/shared.svh'],
  };
  let project;
  beforeAll(async () => {
    project = startProject(install, install, watched);
    expect(await project.runsAfter()).toHaveLength(4);
  });
  afterAll(() => project.stop());
  const save = (file, text, how = 'in place') =>
    project.runsAfter(() => SAVES[how](project.at(file), text));

  describe.each(['near', 'far'])('the test of a %s file', (test) => {
    it.each(Object.keys(SAVES))('alone runs again each time that it is saved %s', async (how) => {
      for (const text of [`${how} 1`, `${how} 2`])
        expect(await save(watched[test][0], text, how)).toEqual([`${test}: ${text}`]);
    });

    it('runs again after its build has failed', async () => {
      expect(await save(watched[test][0], 'broken')).toEqual([`${test}: broken`]);
      expect(project.said()).toContain('the build failed');
      expect(await save(watched[test][0], 'mended')).toEqual([`${test}: mended`]);
    });
  });

  it('runs every test that shares a header, even after one has been edited', async () => {
    await project.runsAfter(() => appendFileSync(project.at('one.test.js'), '\n'));
    expect(await save('rtl/shared.svh', 'second')).toEqual(['one: second', 'other: second']);
  });

  it('runs a test again when a missing file appears', async () => {
    expect(await save('rtl/missing.svh', 'here')).toEqual([
      expect.stringMatching(/^near: .*here$/),
    ]);
  });

  it('gives no warning', () => expect(project.said()).not.toMatch(/LonghandWarning|EISDIR/));
});

it("watches a file of one of vitest's projects, and warns of one beyond vitest's folder", async () => {
  const config = { projects: [{ test: { name: 'rtl' } }] };
  const project = startProject(
    'projects',
    'installed',
    { near: ['near.sv'], far: ['../far.sv'] },
    config,
  );
  try {
    await project.runsAfter();
    expect(await project.runsAfter(() => write(project.at('near.sv'), 'second'))).toEqual([
      'near: second',
    ]);
    expect(project.said()).toMatch(
      /LonghandWarning: .*far\.sv may rerun nothing.*forceRerunTriggers/,
    );
  } finally {
    await project.stop();
  }
});

it("reruns for a project's far file, given the forceRerunTriggers that the warning asks for", async () => {
  const forceRerunTriggers = [join(folder, 'forced/far.sv')];
  const config = { forceRerunTriggers, projects: [{ test: { name: 'rtl' } }] };
  const project = startProject('forced', 'installed', { far: ['../far.sv'] }, config);
  try {
    await project.runsAfter();
    expect(await project.runsAfter(() => write(project.at('../far.sv'), 'second'))).toEqual([
      'far: second',
    ]);
  } finally {
    await project.stop();
  }
});
