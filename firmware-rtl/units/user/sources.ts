import { readFileSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { LonghandError, messageOf } from '../../../protocol/errors.js';
import type { RtlFile } from '../../verilog.js';

export interface SourceFile extends RtlFile {
  readonly origin: string;
}

const COMMENT_OR_INCLUDE = /\/\/.*|\/\*[^]*?\*\/|(`include\s*)"([^"\n]+)"/g;

const plainName = (path: string): string => basename(path).replace(/^[^\w]|[^\w.-]/g, '_');

/**
 * Reads a unit's sources and the headers that they include, as files for one flat folder. So the
 * design's hash covers the headers, and its copy builds anywhere. A header is looked for beside
 * the file that includes it, then beside each source, then in the working folder.
 */
export function readSources(unitName: string, paths: readonly string[]): SourceFile[] {
  const names = new Map(paths.map((path) => [path, plainName(path)]));
  const headers: SourceFile[] = [];

  const nameOfHeader = (path: string): string => {
    const known = names.get(path);
    if (known !== undefined) return known;
    let name = `${unitName}_${plainName(path)}`;
    while ([...names.values()].includes(name)) name = `${unitName}_${name}`;
    names.set(path, name);
    headers.push({ name, text: textOf(path), origin: path, isHeader: true });
    return name;
  };
  const textOf = (path: string): string =>
    readSource(path).replace(COMMENT_OR_INCLUDE, (found, directive?: string, written?: string) => {
      if (written === undefined) return found;
      const header = [...[path, ...paths].map(dirname), '.']
        .map((folder) => resolve(folder, written))
        .find(isFile);
      // One that is not found may stand in a branch that is not compiled. If not, Verilator says so.
      return header === undefined ? found : `${directive}"${nameOfHeader(header)}"`;
    });

  const sources = paths.map((path) => ({
    name: plainName(path),
    text: textOf(path),
    origin: path,
  }));
  return [...sources, ...headers];
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

function readSource(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (cause) {
    const message = `cannot read the unit's source: ${messageOf(cause)}`;
    throw new LonghandError('INVALID_CONFIG', message, { cause });
  }
}
