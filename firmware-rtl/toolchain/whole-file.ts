import { randomBytes } from 'node:crypto';
import { chmod, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { systemCodeOf } from '../../protocol/errors.js';

/** A file mounted into a container, or one in a folder that is not ours, cannot be renamed over. */
const CANNOT_REPLACE: readonly unknown[] = ['EACCES', 'EBUSY', 'EPERM', 'EROFS'];

type Contents = string | Uint8Array;

interface Draft {
  commit(): Promise<void>;
  discard(): Promise<void>;
}

/**
 * Writes every file beside its place, and only then renames them into place, so that a failure
 * leaves the earlier files untouched. write-file-atomic would not do: it renames after a short write.
 */
export async function writeWholeFiles(
  files: readonly (readonly [path: string, contents: Contents])[],
): Promise<void> {
  const drafts: Draft[] = [];
  try {
    for (const [path, contents] of files) drafts.push(await draftOf(path, contents));
    for (const draft of drafts) await draft.commit();
  } finally {
    await Promise.all(drafts.map((draft) => draft.discard()));
  }
}

export function writeWholeFile(path: string, contents: Contents): Promise<void> {
  return writeWholeFiles([[path, contents]]);
}

async function draftOf(path: string, contents: Contents): Promise<Draft> {
  const inPlace: Draft = { commit: () => writeFile(path, contents), discard: async () => {} };
  const existing = await stat(path).catch(() => undefined);
  if (existing && (!existing.isFile() || /^\/dev\/(std|fd\/)/.test(path))) return inPlace;
  const mustWriteInPlace = (error: unknown): boolean =>
    existing !== undefined && CANNOT_REPLACE.includes(systemCodeOf(error));

  // A link keeps pointing at its file.
  const target = existing ? await realpath(path) : path;
  const draft = join(dirname(target), `.${basename(target)}.${randomBytes(4).toString('hex')}`);
  const discard = (): Promise<void> => rm(draft, { force: true }).catch(() => undefined);
  try {
    await writeFile(draft, contents);
    if (existing) await chmod(draft, existing.mode).catch(() => undefined);
  } catch (error) {
    await discard();
    if (mustWriteInPlace(error)) return inPlace;
    throw error;
  }
  const commit = (): Promise<void> =>
    rename(draft, target).catch((error: unknown) => {
      if (mustWriteInPlace(error)) return inPlace.commit();
      throw error;
    });
  return { commit, discard };
}
