// Longhand as a dependency of someone else's project. The git URL installs what is committed.
import { copyFileSync, cpSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { copyOfCheckout, execute, ROOT, scratchFolder, succeed } from '../support/command.js';

const folder = scratchFolder();

const SOURCES = {
  tarball: async () => {
    const copy = copyOfCheckout(join(folder, 'checkout'));
    const name = await succeed('npm', ['pack', '--silent', '--pack-destination', folder], copy);
    return join(folder, name.trim().split('\n').at(-1));
  },
  git: async () => `git+${pathToFileURL(ROOT).href}`,
};

describe.each(Object.keys(SOURCES))('installed from a %s', (source) => {
  const project = join(folder, source);

  beforeAll(async () => {
    mkdirSync(project);
    writeFileSync(join(project, 'package.json'), '{"private": true, "type": "module"}');
    await succeed('npm', ['install', await SOURCES[source](), 'vitest@4'], project);
  });

  it('runs the demo', async () => {
    expect(await succeed(join(project, 'node_modules/.bin/longhand'), ['demo'], project)).toContain(
      'Projected speed-up',
    );
  });

  it('holds no test but the sample that users copy', () => {
    const paths = readdirSync(join(project, 'node_modules/longhand-fpga'), { recursive: true });
    expect(
      paths.filter(
        (path) => /\.test\.|\/(tests|support)\b/.test(path) && !path.startsWith('node_modules'),
      ),
    ).toEqual(['examples/minmax/minmax.test.ts']);
  });

  it('works as a library', async () => {
    copyFileSync(join(ROOT, 'examples/root-of-two.mjs'), join(project, 'app.mjs'));
    expect(await succeed(process.execPath, ['app.mjs'], project)).toContain(
      '1.41421356237309504880',
    );
  });

  it("tests a unit of the user's own, from the command line and from vitest in shards", async () => {
    cpSync(join(project, 'node_modules/longhand-fpga/examples/minmax'), project, {
      recursive: true,
    });
    cpSync(join(project, 'minmax.test.ts'), join(project, 'second.test.ts'));
    const tool = (name, ...args) =>
      succeed(join(project, 'node_modules/.bin', name), args, project);
    expect(await tool('longhand', 'test', '--with', 'minmax.unit.ts')).toMatch(/^ok +minmax/);
    for (const shard of ['1/2', '2/2']) {
      const report = JSON.parse(
        await tool('vitest', 'run', '--shard', shard, '--reporter', 'json'),
      );
      expect(report).toMatchObject({ numPassedTests: 2, numFailedTests: 0 });
    }
    const options = [
      '--strict',
      '--noEmit',
      '--skipLibCheck',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'minmax.test.ts',
    ];
    expect(await succeed(join(ROOT, 'node_modules/.bin/tsc'), options, project)).toBe('');
  });

  it('has types that need nothing else installed', async () => {
    const program = `import { float, int, network, open, program, type Float } from 'longhand-fpga';
      export { firFilter } from 'longhand-fpga/streams';
      const code = program({ n: int(8), x: float(9) }, ({ n, x }) => ({ square: n.mul(n), root: x.sqrt() }));
      export const results: { square: bigint; root: Float } = await (await open()).run(code, { n: 3n, x: '2' });
      const root = network('root', program({ x: float(9) }, ({ x }) => ({ z: x.sqrt() })), { complex: true });
      export const part: Float = (await (await open()).evaluate(root, { x: [1, 2] })).z.im;
      // @ts-expect-error An integer input takes a bigint.
      code.reference({ n: 3, x: 2 });`;
    writeFileSync(join(project, 'app.ts'), program);
    const options = [
      '--strict',
      '--noEmit',
      '--module',
      'nodenext',
      '--target',
      'es2022',
      'app.ts',
    ];
    expect(await succeed(join(ROOT, 'node_modules/.bin/tsc'), options, project)).toBe('');
  });
});

// vitest 5 needs Node 22 to run, but its types can be checked on any.
it("has matchers whose types agree with vitest 5's", async () => {
  const project = join(folder, 'tarball');
  await succeed('npm', ['install', '--ignore-scripts', 'vitest@5', '@types/node@22'], project);
  const options = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2022'];
  const tsc = join(ROOT, 'node_modules/.bin/tsc');
  // Without --skipLibCheck, which hides a clash. What it finds in other packages is theirs.
  const { stdout } = await execute(
    tsc,
    [...options, '--types', 'node', '--listFiles', 'minmax.test.ts'],
    {
      cwd: project,
    },
  );
  expect(stdout).toContain('longhand-fpga/dist/hil-tests/harness/vitest.d.ts');
  expect(
    stdout.match(/^.*(longhand-fpga|minmax).*error TS.*|^.*error TS.*Matchers.*/gm),
  ).toBeNull();
});
