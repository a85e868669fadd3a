import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { beforeEach, expect, it, vi } from 'vitest';
import { cachedBuild, readPrerequisites } from './inputs.js';

let root, header;

beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), 'longhand-inputs-'));
  header = join(root, 'a header.svh');
  vi.stubEnv('LONGHAND_CACHE', join(root, 'cache'));
  return () => rmSync(root, { recursive: true });
});

/** The pause keeps the save apart from the start of a build. */
async function save(text) {
  writeFileSync(header, text);
  await setTimeout(20);
}

function copier(isTool, meanwhile = () => {}) {
  const copy = vi.fn(async (folder) => {
    writeFileSync(join(folder, 'copy'), readFileSync(header));
    await meanwhile();
    return [{ path: header, isTool }];
  });
  const build = async () =>
    readFileSync(join(await cachedBuild('entry', () => {}, copy), 'copy'), 'utf8');
  return { copy, build };
}

it('builds once for each text of an input', async () => {
  const { copy, build } = copier();
  for (const text of ['one', 'one', 'two', 'three', 'two', 'one']) {
    await save(text);
    expect(await build()).toBe(text);
  }
  expect(copy).toHaveBeenCalledTimes(3);
  rmSync(header);
  await expect(build()).rejects.toThrow('ENOENT');
});

it('trusts no build during which an input was saved', async () => {
  await save('one');
  await copier(false, () => setTimeout(20).then(() => save('two'))).build();
  expect(await copier().build()).toBe('two');
});

it('builds again when a tool is upgraded, but not when it is removed', async () => {
  const { build } = copier(true);
  await save('5.006');
  await build();
  await save('5.048');
  expect(await build()).toBe('5.048');
  rmSync(header);
  expect(await build()).toBe('5.006');
});

it('reads a make rule, with its escapes', async () => {
  writeFileSync(join(root, 'all.d'), 'all.o: all.cc \\\n /a\\ b/\\#1.h ../$$c.h\n');
  expect(await readPrerequisites('all.d', root)).toEqual([
    join(root, 'all.cc'),
    '/a b/#1.h',
    join(root, '../$c.h'),
  ]);
});
