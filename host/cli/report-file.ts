import { access, constants, mkdir, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { writeWholeFiles } from '../../firmware-rtl/toolchain/whole-file.js';
import { fileError } from '../../protocol/errors.js';

/**
 * Checks now that the files can be written, so that a long run is not lost at its end. Nothing is
 * made until the function that it returns is given their texts; that writes them all, or none.
 */
export async function reportFiles(
  paths: readonly string[],
  inputs: readonly string[] = [],
): Promise<(texts: readonly (string | Uint8Array)[]) => Promise<void>> {
  for (const path of paths) {
    await checkWritable(path, inputs).catch((cause: unknown) => {
      throw fileError(`cannot write ${path}`, cause);
    });
  }
  return (texts) =>
    writeWholeFiles(paths.map((path, index) => [path, texts[index] ?? ''])).catch(
      (cause: unknown) => {
        throw fileError(`cannot write ${paths.join(', ')}`, cause);
      },
    );
}

export async function reportFile(
  path: string | undefined,
  inputs?: readonly string[],
): Promise<((text: string) => Promise<void>) | undefined> {
  if (path === undefined) return undefined;
  const write = await reportFiles([path], inputs);
  return (text) => write([text]);
}

async function checkWritable(path: string, inputs: readonly string[]): Promise<void> {
  if (path === '') throw new Error('the name is empty');
  const find = (file: string) => stat(file).catch(() => undefined);
  const existing = await find(path);
  if (existing?.isDirectory() || path.endsWith('/')) throw new Error('it is a folder');
  // Files are compared by inode, since a link or another path may lead to the same file.
  for (const input of await Promise.all(inputs.map(find))) {
    if (existing?.isFile() && input?.ino === existing.ino && input.dev === existing.dev)
      throw new Error('it is also an input');
  }
  await mkdir(dirname(path), { recursive: true });
  await access(existing ? path : dirname(path), constants.W_OK);
}
