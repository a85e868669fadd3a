// What watchFiles does where vitest cannot help. The package tests run it in a real watch mode.
import { expect, it } from 'vitest';
import { execute, ROOT } from '../support/command.js';

async function warningsIn(mode) {
  const program = `
    import { watchFiles } from './dist/hil-tests/harness/watch.js';
    globalThis.__vitest_worker__ = { filepath: 'a.test.ts', config: { root: '.' }, rpc: {} };
    await watchFiles(['a.sv']);
    await watchFiles(['b.sv']);`;
  const options = { cwd: ROOT, env: { VITEST_MODE: mode } };
  const { status, stderr } = await execute(
    process.execPath,
    ['--input-type=module', '-e', program],
    options,
  );
  expect(status, stderr).toBe(0);
  return stderr.match(/LonghandWarning.*/g) ?? [];
}

it('warns once of a vitest that lacks the means, and names forceRerunTriggers', async () => {
  expect(await warningsIn('WATCH')).toEqual([expect.stringContaining('forceRerunTriggers')]);
});

it('asks nothing of vitest outside watch mode', async () => {
  expect(await warningsIn('RUN')).toEqual([]);
});
