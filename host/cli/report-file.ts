import { mkdir, open, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { LonghandError, messageOf } from '../../protocol/errors.js';

/** Checks now that a report can be written, so that a long run is not lost at its end. */
export async function reportFile(
  path: string | undefined,
  inputs: readonly string[] = [],
): Promise<((text: string) => Promise<void>) | undefined> {
  if (path === undefined) return undefined;
  const refuse = (cause: unknown): never => {
    throw new LonghandError('INVALID_ARGUMENT', `cannot write ${path}: ${messageOf(cause)}`, {
      cause,
    });
  };
  if (inputs.some((input) => resolve(input) === resolve(path))) refuse('it is also an input');
  await mkdir(dirname(path), { recursive: true }).catch(refuse);
  await (await open(path, 'a').catch(refuse)).close();
  return (text) => writeFile(path, text).catch(refuse);
}
