import { readdirSync, readFileSync, statSync, type Stats } from 'node:fs';
import { basename, resolve } from 'node:path';
import { LonghandError, messageOf } from '../../../protocol/errors.js';

export const MAX_FILE_BYTES = 64 * 2 ** 20;

/** Reads each of a user's files once, and remembers which it was asked for. */
export class UserFiles {
  readonly #texts = new Map<string, string>();

  /** A lenient one takes a file that it cannot read to be empty. */
  constructor(private readonly isLenient = false) {}

  get paths(): string[] {
    return [...this.#texts.keys()];
  }

  /** `what` names the file's part in a message. */
  read(path: string, what = 'source'): string {
    let text = this.#texts.get(path);
    if (text !== undefined) return text;
    try {
      text = readUserFile(path);
    } catch (cause) {
      const message = `cannot read the unit's ${what}: ${messageOf(cause)}`;
      if (!this.isLenient) throw new LonghandError('INVALID_CONFIG', message, { cause });
    }
    this.#texts.set(path, text ?? '');
    return text ?? '';
  }
}

/** A byte order mark is dropped, since tools take it for code. */
export function readUserFile(path: string): string {
  const stats = statSync(path);
  if (!stats.isFile()) throw new Error(`${path} is not a file`);
  if (stats.size > MAX_FILE_BYTES) throw new Error(`${path} is over ${MAX_FILE_BYTES >> 20} MiB`);
  return readFileSync(path, 'utf8').replace(/^\uFEFF/, '');
}

export function statsOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** The file that `name` leads to from the first of the folders that has one. */
export function findFile(name: string, folders: readonly string[]): string | undefined {
  return folders.map((folder) => resolve(folder, name)).find((path) => statsOf(path)?.isFile());
}

export function namesInFolder(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

/** A file's name, in characters that every tool's command line takes. */
export function plainName(path: string): string {
  return basename(path).replace(/^[^\w]|[^\w.-]/g, '_');
}
