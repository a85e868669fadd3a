import { dirname, relative } from 'node:path';
import { LonghandError } from '../../../../protocol/errors.js';
import type { Log } from '../../../toolchain/run.js';
import { declarationsOf, modulesUsedBy } from '../../../verilog-text.js';
import { checkBuildInputs, type BuildInputs } from '../build-inputs.js';
import { elaborate } from '../elaborate.js';
import { isFileList } from '../file-list.js';
import {
  absolutePath,
  libraryFilesFor,
  listSources,
  packagesFirst,
  type PlacedInputs,
} from '../source-list.js';
import { UserFiles } from '../user-files.js';
import { describeCore } from './describe.js';

/** A first description of a module, as the text of a file to be saved in `base`. */
export async function wrapModule(
  { base, module: chosen, ...given }: PlacedInputs & { readonly module?: string },
  log: Log,
): Promise<string> {
  checkBuildInputs(given);
  const files = new UserFiles();
  const list = listSources({ ...given, base }, files, chosen);
  const module = chosen ?? topModuleOf(list.sources.map((path) => files.read(path)));
  const named = [...new Set(given.sources.map((path) => absolutePath(base, path)))];
  const fromBase = (path: string | URL): string => relative(base, absolutePath(base, path)) || '.';

  const describeWith = async (paths: readonly string[]): Promise<string> => {
    const build: BuildInputs = {
      sources: (paths.some(isFileList) ? paths : packagesFirst(paths, files)).map(fromBase),
      includeDirs: given.includeDirs?.map(fromBase),
      defines: given.defines,
      dataFiles: given.dataFiles?.map(fromBase),
      parameters: given.parameters,
    };
    const elaborated = await elaborate({ ...build, name: 'core', module, base }, log);
    return describeCore(module, build, elaborated);
  };
  return describeWith(named).catch((error: unknown) => {
    const folders = new Set([...list.sources.map((path) => dirname(path)), ...list.includeDirs]);
    const beside = libraryFilesFor(list.sources, [...folders], files, { module });
    if (beside.length === 0 || !(error instanceof LonghandError)) throw error;
    log(`Adding the files that ${module} seems to need: ${beside.map(fromBase).join(' ')}`);
    return describeWith([...named, ...beside]);
  });
}

/** The one module that no other instantiates. */
function topModuleOf(texts: readonly string[]): string {
  const modules = texts.flatMap(declarationsOf).filter(({ kind }) => kind === 'module');
  const used = new Set(
    modules.flatMap(({ name, code }) => [...modulesUsedBy(code)].filter((each) => each !== name)),
  );
  const tops = [...new Set(modules.map(({ name }) => name))].filter((name) => !used.has(name));
  const [top] = tops;
  if (top !== undefined && tops.length === 1) return top;
  const message =
    top === undefined
      ? 'the files declare no top module'
      : `the files have several top modules; choose with --module: ${tops.join(', ')}`;
  throw new LonghandError('INVALID_CONFIG', message);
}
