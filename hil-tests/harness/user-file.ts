import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { LonghandError, messageOf } from '../../protocol/errors.js';

/** Loads a TypeScript or JavaScript file's default export. An error in `use` names the file too. */
export async function loadUserFile<T>(
  file: string,
  definers: readonly string[],
  use: (exported: unknown, url: string) => T | Promise<T>,
): Promise<T> {
  const { createJiti } = await import('jiti');
  const path = resolve(file);
  try {
    if (!existsSync(path)) throw new Error('there is no such file');
    const { default: exported } = await createJiti(import.meta.url, { fsCache: false }).import<{
      default?: unknown;
    }>(path);
    const all = [exported].flat() as ({ name?: unknown } | undefined)[];
    if (all.length === 0 || all.some((each) => typeof each?.name !== 'string')) {
      const endings = definers.map((definer) => `"export default ${definer}({ name, ... })"`);
      throw new Error(`it must end with ${endings.join(' or ')}`);
    }
    return await use(exported, pathToFileURL(path).href);
  } catch (cause) {
    if (cause instanceof LonghandError && cause.code === 'TOOL_MISSING') throw cause;
    const frame = cause instanceof Error ? cause.stack?.split(`${path}:`)[1] : undefined;
    const line = /^\d+/.exec(frame ?? '')?.[0];
    const message = `${file}${line ? `:${line}` : ''}: ${messageOf(cause)}`;
    throw new LonghandError('INVALID_CONFIG', message, { cause });
  }
}
