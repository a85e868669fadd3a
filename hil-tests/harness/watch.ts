// Makes vitest's watch mode treat RTL as something that the running test file imports.
// vitest has no public call for that, so this uses its worker's link to the main process.

import { existsSync, realpathSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { messageOf } from '../../protocol/errors.js';
import { warnOnce } from '../../protocol/warnings.js';

interface VitestWorker {
  /** The test file that is running. */
  readonly filepath: string;
  readonly config: { readonly root: string; readonly name?: string };
  readonly rpc: {
    /** Adds an edge to the module graph, which is what decides the reruns. From vitest 4.1. */
    ensureModuleGraphEntry(file: string, importer: string): Promise<void>;
    fetch(url: string, importer: string, environment: string): Promise<unknown>;
  };
}

const ADVICE = "give your RTL's full paths as forceRerunTriggers in vitest's configuration";

/**
 * Has `vitest --watch` run the current test file again when one of these files changes or appears.
 * It does nothing outside watch mode, and warns where vitest cannot do it.
 */
export async function watchFiles(paths: readonly string[]): Promise<void> {
  if (process.env.VITEST_MODE !== 'WATCH') return;
  try {
    const worker = Reflect.get(globalThis, '__vitest_worker__') as VitestWorker;
    const files = new Set(paths.flatMap(namesOf));
    await Promise.all([...files].map((file) => watchFile(worker, file)));
  } catch (error) {
    warnOnce(
      `this vitest cannot be told to rerun tests when RTL changes (${messageOf(error)}); use vitest 4.1 or later, or ${ADVICE}`,
      'watch mode',
    );
  }
}

/** The watcher may report a linked file by either of its names. */
function namesOf(path: string): string[] {
  const file = resolve(path);
  return existsSync(file) ? [file, realpathSync(file)] : [file];
}

async function watchFile({ rpc, filepath, config }: VitestWorker, file: string): Promise<void> {
  await rpc.ensureModuleGraphEntry(file, filepath);
  if (isWithin(config.root, file) || !existsSync(file)) return;
  // Vite watches its root, and any file elsewhere that it has loaded.
  const load = (path: string): Promise<unknown> => rpc.fetch(`/@fs${path}?raw`, filepath, 'ssr');
  await load(file);
  // A lone file's watch is lost when an editor moves it aside to save, so its folder is watched too,
  // unless that holds the whole project. Vite starts the watch, and then fails to read the folder.
  if (!isWithin(dirname(file), config.root)) await load(dirname(file)).catch(() => undefined);
  // Each of several projects has a name, and a Vite server that watches nothing.
  if (config.name && !isWithin(process.cwd(), file)) {
    warnOnce(
      `with projects, vitest watches only its own folder, so a change to ${file} may rerun nothing; ${ADVICE}`,
      'watch mode',
    );
  }
}

function isWithin(folder: string, file: string): boolean {
  return relative(folder, file).split(sep)[0] !== '..';
}
