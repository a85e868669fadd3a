import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { execute, ROOT } from '../hil-tests/support/command.js';

const succeeds = async (args) =>
  expect(await execute(process.execPath, args, { cwd: ROOT })).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/\S/),
  });

// Each checks its own answer.
it.each(readdirSync(join(ROOT, 'examples')).filter((name) => name.endsWith('.mjs')))(
  '%s runs',
  (name) => succeeds([`examples/${name}`]),
);

const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];
const snippets = pages.flatMap((page) =>
  [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```js\n([^]*?)^```/gm)].map(
    ([, code], index) => [index + 1, page, code],
  ),
);

it.each(snippets)('example %i of %s runs', (_, page, code) =>
  succeeds(['--input-type=module', '-e', code]),
);
