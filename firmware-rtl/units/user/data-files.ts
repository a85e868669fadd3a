// Finds the files that `$readmemh` and `$readmemb` read.
import { dirname, normalize, sep } from 'node:path';
import { checkConfig } from '../../config-rules.js';
import { withoutComments } from '../../verilog-text.js';
import { freeName } from '../../verilog.js';
import type { SourceList } from './source-list.js';
import { findFile, plainName, readUserFile, type UserFiles } from './user-files.js';

export class DataFiles {
  /** The name in the design of each file that is found, by its path. */
  readonly names = new Map<string, string>();

  /** `taken` holds the names of the design's other files. */
  constructor(
    private readonly list: SourceList,
    private readonly files: UserFiles,
    private readonly taken: readonly string[],
  ) {
    for (const path of list.dataFiles) this.#add(path);
  }

  /**
   * The name in the design of the data file that a string of the file `from` names, if it names one.
   * A string may reach `$readmemh` by way of parameters, so any that names a memory image counts.
   */
  nameFor(written: string, from?: string, isSurelyRead = false): string | undefined {
    if (written === '') return undefined;
    const { base, sources, includeDirs } = this.list;
    const beside = [...(from ? [from] : []), ...sources].map((path) => dirname(path));
    const near = findFile(written, [...new Set([base, ...beside, ...includeDirs])]);
    const listed = this.#listed(written, near);
    if (listed) return this.#add(listed);
    return near && (isSurelyRead || isMemoryImage(near)) ? this.#add(near) : undefined;
  }

  /** The one of `dataFiles` whose path ends most like the string. */
  #listed(written: string, near?: string): string | undefined {
    const { dataFiles } = this.list;
    if (near && dataFiles.includes(near)) return near;
    const parts = normalize(written).split(sep);
    for (let first = 0; first < parts.length; first++) {
      const ending = sep + parts.slice(first).join(sep);
      const matches = [...new Set(dataFiles.filter((path) => path.endsWith(ending)))];
      const rule = 'the end of only one path of dataFiles';
      checkConfig(matches.length < 2, `"${written}"`, rule, matches.join(' and '));
      // A file at the very path that is written beats one that only has its name.
      if (matches.length > 0 || near) return matches[0];
    }
    return undefined;
  }

  /** A file keeps its own name if it can, since the RTL may put that together from pieces. */
  #add(path: string): string {
    this.files.read(path, 'data file');
    const used = [...this.taken, ...this.names.values()];
    const name = this.names.get(path) ?? freeName(plainName(path), plainName(dirname(path)), used);
    this.names.set(path, name);
    return name;
  }
}

function isMemoryImage(path: string): boolean {
  try {
    const words = withoutComments(readUserFile(path));
    return /\S/.test(words) && !/[^\s\da-fxz_@?]/i.test(words);
  } catch {
    return false;
  }
}
