import { existsSync, renameSync, statSync, utimesSync } from 'node:fs';
import { mkdir, mkdtemp, readdir, rename, rm } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { LonghandError, messageOf } from '../../protocol/errors.js';
import { waitForLock } from './lock.js';
import type { Log } from './run.js';

/** Enough for a sweep over parameters, whose designs may all have one name. */
const KEPT_ENTRIES = 32;
const SPARED_MS = 60 * 60_000;

export function cacheRoot(): string {
  const { LONGHAND_CACHE, XDG_CACHE_HOME } = process.env;
  if (LONGHAND_CACHE) return resolve(LONGHAND_CACHE);
  if (XDG_CACHE_HOME) return resolve(XDG_CACHE_HOME, 'longhand');
  return join(homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache', 'longhand');
}

export function isCached(entry: string): boolean {
  return existsSync(join(cacheRoot(), entry));
}

/**
 * The path of a cache entry, which `fill` makes if need be. An entry appears whole or not at all,
 * by a rename; the lock only spares other processes the same work.
 */
export async function cachedFolder(
  entry: string,
  log: Log,
  fill: (folder: string) => Promise<void>,
): Promise<string> {
  const root = cacheRoot();
  const folder = join(root, entry);
  if (existsSync(folder)) return folder;

  const release = await lockEntry(folder, log);
  try {
    if (existsSync(folder)) return folder;
    const draftPrefix = `${entry}.draft-`;
    const abandoned = (await readdir(root)).filter((name) => name.startsWith(draftPrefix));
    await Promise.all(
      abandoned.map((name) => rm(join(root, name), { recursive: true, force: true })),
    );
    const draft = await mkdtemp(join(root, draftPrefix));
    try {
      await fill(draft);
      await rename(draft, folder);
    } catch (error) {
      await rm(draft, { recursive: true, force: true });
      if (!existsSync(folder)) throw error;
    }
    return folder;
  } finally {
    await release();
  }
}

/** Spares an entry from `pruneCache` for an hour. Returns whether the entry is still there. */
export function markUsed(folder: string): boolean {
  try {
    utimesSync(folder, new Date(), new Date());
    return true;
  } catch {
    // A cache that can only be read is not pruned either.
    return existsSync(folder);
  }
}

/** Of the entries whose names start with `prefix`, removes the stale ones beyond the last used few. */
export async function pruneCache(prefix: string): Promise<void> {
  const root = cacheRoot();
  const usedAt = (path: string): number =>
    statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
  // Drafts and locks have a dot in their names.
  const entries = (await readdir(root))
    .filter((name) => name.startsWith(prefix) && /^[\da-f-]+$/.test(name.slice(prefix.length)))
    .map((name) => ({ path: join(root, name), used: usedAt(join(root, name)) }))
    .sort((a, b) => b.used - a.used);
  for (const { path } of entries.slice(KEPT_ENTRIES)) {
    try {
      if (Date.now() - usedAt(path) < SPARED_MS) continue;
      // An entry goes whole, as it came.
      renameSync(path, `${path}.draft-pruned`);
      await rm(`${path}.draft-pruned`, { recursive: true, force: true });
    } catch {
      // Another process has pruned it, or it is another user's. A build need not fail for that.
    }
  }
}

async function lockEntry(folder: string, log: Log): Promise<() => Promise<void>> {
  try {
    await mkdir(cacheRoot(), { recursive: true });
    return await waitForLock(folder, { what: folder, code: 'BUILD_FAILED', log });
  } catch (cause) {
    const advice = 'set LONGHAND_CACHE to a folder that you can write to';
    throw new LonghandError(
      'BUILD_FAILED',
      `cannot use the cache (${messageOf(cause)}); ${advice}`,
      { cause },
    );
  }
}
