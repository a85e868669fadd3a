// Finds the headers that sources include, and the macros that they define.
import { dirname } from 'node:path';
import {
  macrosDefinedBy,
  macrosExpandedBy,
  macrosTestedBy,
  withoutComments,
  type Macro,
} from '../../verilog-text.js';
import type { SourceList } from './source-list.js';
import { findFile, type UserFiles } from './user-files.js';

/** Its one group is the file's name in quotation marks, or a macro that gives it. */
const INCLUDE = /`include\s*("[^"\n]+"|`"[^"\n]+`"|`\w+(?:\((?:[^()\n]|\([^()\n]*\))*\))?)/g;
const MACRO_USE = /`(\w+)(\((?:[^()]|\([^()]*\))*\))?/;
/** Macros that name each other would otherwise be expanded for ever. */
const MAX_EXPANSIONS = 1000;

/** The text from `start` to `end` of a file names the header at `path`. */
export interface Inclusion {
  readonly start: number;
  readonly end: number;
  readonly path: string;
}

export class Headers {
  /** For every source and header, with each header before the file that includes it. */
  readonly inclusions = new Map<string, Inclusion[]>();
  /** The header that each string leads to, where a macro with several definitions gives it. */
  readonly namedByMacros = new Map<string, string>();
  /** In the order in which they were first met. */
  readonly paths = new Set<string>();
  readonly #macros = new Map<string, Macro[]>();
  readonly #folders: string[];

  constructor(
    { sources, includeDirs, base, defines }: SourceList,
    private readonly files: UserFiles,
  ) {
    this.#folders = [...new Set([...includeDirs, ...sources.map((path) => dirname(path)), base])];
    for (const [name, body] of defines) this.#define({ name, body, offset: 0 });
    for (const path of sources) this.#visit(path);
  }

  /** Every definition of each macro that a text depends on, directly or through other macros. */
  macrosBehind(text: string): Record<string, string> {
    const own = new Set(macrosDefinedBy(text).map(({ name }) => name));
    const expanded = [...macrosExpandedBy(text)].filter((name) => !own.has(name));
    const names = new Set([...macrosTestedBy(text), ...expanded]);
    const found = new Map<string, string>();
    for (const name of names) {
      const bodies = [...new Set(this.#macros.get(name)?.map(({ body }) => body))].sort();
      if (bodies.length > 0) found.set(name, JSON.stringify(bodies));
      for (const inner of macrosExpandedBy(bodies.join('\n'))) names.add(inner);
    }
    return Object.fromEntries(found);
  }

  #define(macro: Macro): void {
    this.#macros.set(macro.name, [...(this.#macros.get(macro.name) ?? []), macro]);
  }

  #visit(path: string): void {
    if (this.paths.has(path)) return;
    this.paths.add(path);
    const text = this.files.read(path);
    const macros = macrosDefinedBy(text);
    const inclusions: Inclusion[] = [];
    for (const { 0: whole, 1: written = '', index } of withoutComments(text).matchAll(INCLUDE)) {
      const later = macros.findIndex(({ offset }) => offset > index);
      for (const macro of macros.splice(0, later < 0 ? macros.length : later)) this.#define(macro);
      const names = this.#expansionsOf(written);
      for (const name of names) {
        // One that is not found may stand in a branch that is not compiled. If not, Verilator says so.
        const header = findFile(name, [dirname(path), ...this.#folders]);
        if (header === undefined) continue;
        const end = index + whole.length;
        if (names.length > 1) this.namedByMacros.set(name, header);
        else inclusions.push({ start: end - written.length, end, path: header });
        this.#visit(header);
      }
    }
    for (const macro of macros) this.#define(macro);
    this.inclusions.set(path, inclusions);
  }

  /** The names that the argument of an `include can stand for, by the definitions met so far. */
  #expansionsOf(written: string): string[] {
    const texts = new Set([written]);
    const names = new Set<string>();
    for (const text of texts) {
      if (texts.size > MAX_EXPANSIONS || text.length > MAX_EXPANSIONS) break;
      const use = MACRO_USE.exec(text.replaceAll('``', '\0\0'));
      if (!use) {
        const name = /^"(.+)"$/.exec(text.replaceAll('``', '').replaceAll('`"', '"'))?.[1];
        if (name !== undefined) names.add(name);
        continue;
      }
      const [whole, name = '', actuals = ''] = use;
      const values = actuals.slice(1, -1).replaceAll('\0', '`').split(',');
      for (const { formals, body } of this.#macros.get(name) ?? []) {
        const expansion = formals
          ? body.replace(/\w+/g, (word) => values[formals.indexOf(word)]?.trim() ?? word)
          : body + actuals;
        texts.add(text.slice(0, use.index) + expansion + text.slice(use.index + whole.length));
      }
    }
    return [...names];
  }
}
