// Turns build inputs into the list of files that a tool is given.
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { checkConfig } from '../../config-rules.js';
import { declarationsOf, modulesUsedBy, packagesUsedBy } from '../../verilog-text.js';
import type { BuildInputs } from './build-inputs.js';
import { isFileList, readFileList, type Listing } from './file-list.js';
import { namesInFolder, type UserFiles } from './user-files.js';

export interface PlacedInputs extends BuildInputs {
  /** The folder that relative paths start from. */
  readonly base: string;
}

/** Build inputs with their lists read. Every path is absolute. */
export interface SourceList {
  readonly base: string;
  /** Each package comes before the files that use it. */
  readonly sources: readonly string[];
  readonly includeDirs: readonly string[];
  /** Each macro's text. */
  readonly defines: ReadonlyMap<string, string>;
  readonly dataFiles: readonly string[];
  readonly warnings: readonly string[];
}

export const VERILOG_EXTENSIONS = ['.sv', '.v'];

export function absolutePath(base: string, path: string | URL): string {
  return typeof path === 'string' && !path.startsWith('file://')
    ? resolve(base, path)
    : fileURLToPath(path);
}

/** `module` is looked for in the lists' library folders too. */
export function listSources(inputs: PlacedInputs, files: UserFiles, module?: string): SourceList {
  const { base, includeDirs = [], dataFiles = [], defines = {} } = inputs;
  const absolute = (path: string | URL): string => absolutePath(base, path);
  const listing: Listing = {
    sources: [],
    includeDirs: includeDirs.map(absolute),
    defines: new Map(),
    libraryFiles: [],
    libraryDirs: [],
    libraryExtensions: [],
    warnings: [],
  };
  for (const path of inputs.sources.map(absolute)) {
    if (isFileList(path)) readFileList(path, base, files, listing);
    else listing.sources.push(path);
  }
  for (const [name, value] of Object.entries(defines)) {
    if (value === false) listing.defines.delete(name);
    else listing.defines.set(name, value === true ? '1' : String(value));
  }

  const named = [...new Set([...listing.sources, ...listing.libraryFiles])];
  const foreign = named.find((path) => /\.(vhdl?|c|cc|cpp|xci)$/i.test(path));
  checkConfig(foreign === undefined, 'each source', 'Verilog or SystemVerilog', foreign);
  const { libraryDirs, libraryExtensions } = listing;
  const extensions = libraryExtensions.length > 0 ? libraryExtensions : VERILOG_EXTENSIONS;
  const fromLibraries = libraryFilesFor(named, libraryDirs, files, { extensions, module });
  return {
    base,
    sources: packagesFirst([...named, ...fromLibraries], files),
    includeDirs: [...listing.includeDirs, ...libraryDirs],
    defines: listing.defines,
    dataFiles: dataFiles.map(absolute),
    warnings: listing.warnings,
  };
}

/** The files in `folders` that are named after a module or a package that the sources lack. */
export function libraryFilesFor(
  sources: readonly string[],
  folders: readonly string[],
  files: UserFiles,
  { extensions = VERILOG_EXTENSIONS, module }: { extensions?: string[]; module?: string } = {},
): string[] {
  if (folders.length === 0) return [];
  const library = new Map(
    folders
      .toReversed()
      .flatMap((folder) => namesInFolder(folder).map((name) => [name, join(folder, name)])),
  );
  const declaredIn = (path: string): string[] =>
    declarationsOf(files.read(path)).map(({ name }) => name);
  const usedIn = (path: string): string[] => [
    ...packagesUsedBy(files.read(path)),
    ...modulesUsedBy(files.read(path)),
  ];
  const declared = new Set(sources.flatMap(declaredIn));
  const wanted = new Set([...(module ? [module] : []), ...sources.flatMap(usedIn)]);
  const added: string[] = [];
  // A set's iterator also visits what is added on the way.
  for (const name of wanted) {
    const path = extensions.map((extension) => library.get(name + extension)).find(Boolean);
    if (path === undefined || declared.has(name) || sources.includes(path)) continue;
    added.push(path);
    for (const each of declaredIn(path)) declared.add(each);
    for (const each of usedIn(path)) wanted.add(each);
  }
  return added;
}

/** Moves a package's file to just before the first that uses it, and leaves all else in order. */
export function packagesFirst(sources: readonly string[], files: UserFiles): string[] {
  const homes = new Map(
    sources.toReversed().flatMap((path) =>
      declarationsOf(files.read(path))
        .filter(({ kind }) => kind === 'package')
        .map(({ name }) => [name, path]),
    ),
  );
  const visited = new Set<string>();
  const withItsPackages = (path: string | undefined): string[] => {
    if (path === undefined || visited.has(path)) return [];
    visited.add(path);
    const packages = [...packagesUsedBy(files.read(path))];
    return [...packages.flatMap((name) => withItsPackages(homes.get(name))), path];
  };
  return sources.flatMap(withItsPackages);
}
