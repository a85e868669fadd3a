// What a tool read from outside its folder, such as an included header. A build is stale once that changes.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { readFile, realpath, writeFile } from 'node:fs/promises';
import { join, resolve, sep } from 'node:path';
import { hashOf } from '../hash.js';
import { cachedFolder, cacheRoot, isCached } from './cache.js';
import type { Log } from './run.js';

const INPUTS_FILE = 'inputs.json';
const ABSENT = 'absent';

export interface Input {
  readonly path: string;
  /** A tool's own file. What it built still serves after the tool is removed. */
  readonly isTool?: boolean;
}

function hashOfFile(path: string): string {
  try {
    return createHash('sha256').update(readFileSync(path)).digest('hex');
  } catch {
    return ABSENT;
  }
}

/** Notes in `folder` what its build read. `started` is when the build began, by `Date.now`. */
export async function recordInputs(
  folder: string,
  inputs: readonly Input[],
  started: number,
): Promise<void> {
  const homes = [resolve(folder), await realpath(folder)];
  const outside = inputs.filter(({ path }) => !homes.some((home) => path.startsWith(home + sep)));
  const noted = outside.map((input) => {
    const hash = hashOfFile(input.path);
    // Nobody knows which text the tool saw of a file that was saved while it ran.
    const savedAt = statSync(input.path, { throwIfNoEntry: false })?.ctimeMs ?? 0;
    const isUnsure = !input.isTool && savedAt >= started && savedAt <= Date.now() + 1;
    return { ...input, hash: isUnsure ? 'unknown' : hash };
  });
  await writeFile(join(folder, INPUTS_FILE), JSON.stringify(noted));
}

/** A hash of the inputs of the build in `folder` as they are now, or nothing if none has changed. */
export function changeOfInputs(folder: string): string | undefined {
  let noted: (Input & { hash: string })[];
  try {
    noted = JSON.parse(readFileSync(join(folder, INPUTS_FILE), 'utf8')) as typeof noted;
  } catch {
    return 'unrecorded';
  }
  const hashes = noted.map(({ path }) => hashOfFile(path));
  const isFresh = noted.every(
    ({ hash, isTool }, index) => hashes[index] === hash || (isTool && hashes[index] === ABSENT),
  );
  return isFresh ? undefined : hashOf(hashes);
}

/** The entry that holds this build of today's inputs, or will. A stale one leads on to the next. */
function freshEntry(entry: string): { name: string; isBuilt: boolean } {
  for (let name = entry; ;) {
    const isBuilt = isCached(name);
    const change = isBuilt ? changeOfInputs(join(cacheRoot(), name)) : undefined;
    if (change === undefined) return { name, isBuilt };
    name = `${entry}-${hashOf([name, change]).slice(0, 12)}`;
  }
}

export function isBuildCached(entry: string): boolean {
  return freshEntry(entry).isBuilt;
}

/** As `cachedFolder`, for a `build` that returns the files which its tools read. */
export async function cachedBuild(
  entry: string,
  log: Log,
  build: (folder: string) => Promise<readonly Input[]>,
): Promise<string> {
  for (;;) {
    const { name, isBuilt } = freshEntry(entry);
    if (isBuilt) return join(cacheRoot(), name);
    const attempt = { isOurs: false };
    const folder = await cachedFolder(name, log, async (draft) => {
      const started = Date.now();
      await recordInputs(draft, await build(draft), started);
      attempt.isOurs = true;
    });
    // Another process may just have built it, from an earlier text.
    if (attempt.isOurs || changeOfInputs(folder) === undefined) return folder;
  }
}

/** The prerequisites in a make rule, as g++ and Yosys write them. They start from `cwd`. */
export async function readPrerequisites(file: string, cwd: string): Promise<string[]> {
  const rule = (await readFile(resolve(cwd, file), 'utf8')).replaceAll('\\\n', ' ');
  const words = rule.slice(rule.search(/:(\s|$)/) + 1).match(/(?:\\ |\S)+/g) ?? [];
  return words.map((word) => resolve(cwd, word.replace(/\\([ #])|\$(\$)/g, '$1$2')));
}

/** The sources that Verilator lists in `PREFIX__verFiles.dat`. Its make rule would not quote them. */
export async function readVerilatorSources(file: string, cwd: string): Promise<string[]> {
  const listing = await readFile(resolve(cwd, file), 'utf8');
  return [...listing.matchAll(/^S .*"([^"]+)"$/gm)]
    .map(([, path = '']) => resolve(cwd, path))
    .filter((path) => !/verilator_bin[^/]*$/.test(path));
}
