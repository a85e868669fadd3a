import { mkdirSync, mkdtempSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { cachedFolder, markUsed, pruneCache } from './cache.js';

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

describe('pruning', () => {
  /** Makes entries that were last used this many minutes ago, and returns their names. */
  const entries = (prefix, ages) =>
    ages.map((minutes) => {
      const name = `${prefix}${minutes}`;
      const used = new Date(Date.now() - minutes * 60_000);
      mkdirSync(join(root, name));
      utimesSync(join(root, name), used, used);
      return name;
    });
  const from = (first, length) => Array.from({ length }, (_, index) => first + index);

  it('keeps the 32 entries last used, and all that are not of its kind', async () => {
    const own = entries('own-', from(100, 40));
    const others = [...entries('other-', [999]), ...entries('own-1.draft-', [999])];
    markUsed(join(root, own[39]));
    await pruneCache('own-');
    expect(readdirSync(root).sort()).toEqual([...own.slice(0, 31), own[39], ...others].sort());
    expect(markUsed(join(root, own[38]))).toBe(false);
  });

  it('keeps every entry that was used in the last hour', async () => {
    const recent = entries('own-', from(10, 40));
    entries('own-', [70]);
    await pruneCache('own-');
    expect(readdirSync(root).sort()).toEqual(recent);
  });
});

it('says what to do when the cache cannot be written', async () => {
  writeFileSync(join(root, 'file'), '');
  vi.stubEnv('LONGHAND_CACHE', join(root, 'file'));
  await expect(cachedFolder('entry', quiet, quiet)).rejects.toThrow('set LONGHAND_CACHE');
});
