import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { beforeEach, expect, it, vi } from 'vitest';
import { cachedFolder } from './cache.js';

const quiet = () => {};
let root;

beforeEach(() => {
  root = mkdtempSync(join(tmpdir(), 'longhand-cache-'));
  vi.stubEnv('LONGHAND_CACHE', root);
  return () => rmSync(root, { recursive: true });
});

it('fills an entry once, however many ask at the same time', async () => {
  const fill = vi.fn(async (folder) => {
    await setTimeout(50);
    writeFileSync(join(folder, 'made'), '');
  });
  const folders = await Promise.all([1, 2, 3].map(() => cachedFolder('entry', quiet, fill)));
  expect(folders.map((folder) => readdirSync(folder))).toEqual([['made'], ['made'], ['made']]);
  expect(fill).toHaveBeenCalledOnce();
});

it('keeps nothing of a failed attempt', async () => {
  await expect(
    cachedFolder('entry', quiet, () => Promise.reject(new Error('no luck'))),
  ).rejects.toThrow('no luck');
  expect(readdirSync(root)).toEqual([]);
});

it('says what to do when the cache cannot be written', async () => {
  writeFileSync(join(root, 'file'), '');
  vi.stubEnv('LONGHAND_CACHE', join(root, 'file'));
  await expect(cachedFolder('entry', quiet, quiet)).rejects.toThrow('set LONGHAND_CACHE');
});
