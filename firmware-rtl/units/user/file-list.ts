// `.f` lists, as simulators read them.
import { dirname, resolve } from 'node:path';
import { LonghandError, messageOf } from '../../../protocol/errors.js';
import { checkDefine } from './build-inputs.js';
import { statsOf, type UserFiles } from './user-files.js';

/** What lists add to. Every path is absolute. */
export interface Listing {
  readonly sources: string[];
  readonly includeDirs: string[];
  readonly defines: Map<string, string>;
  /** Of `-v`. */
  readonly libraryFiles: string[];
  /** Of `-y`: a module that no source declares is in the file of its name here. */
  readonly libraryDirs: string[];
  readonly libraryExtensions: string[];
  readonly warnings: string[];
}

interface Word {
  readonly text: string;
  /** `file:line` */
  readonly place: string;
}

const MAX_NESTING = 32;
const COMMENT_OR_WORD = /\/\/.*|\/\*[^]*?\*\/|#.*|\\$|((?:\\.|"(?:\\.|[^"\\\n])*"|\S)+)/gm;
/** Options that change only a simulator's messages, speed or output. */
const HARMLESS =
  /^(-W[\w-]+|-O\d|--?(sv|sverilog|cc|exe|build|binary|lint-only|trace[\w-]*|assert|quiet|full64|(no-)?timing)|\+v2k|-timescale=.*|\+(systemverilog|verilog\d+)ext\+.*|\+notimingchecks?|-g20\w+)$/;
const HARMLESS_WITH_VALUE = /^--?(top|top-module|timescale|Mdir|x-assign|x-initial)$/;

export const isFileList = (path: string): boolean => /\.(f|flist|vc)$/i.test(path);

/**
 * Adds what a list names. Tools disagree on where its relative paths start, so both places are
 * tried: the list's own folder first, or `base` first in a list that `-f` names.
 */
export function readFileList(path: string, base: string, files: UserFiles, into: Listing): void {
  const read = (list: string, folders: readonly string[], within: readonly string[]): void => {
    const words = wordsOf(list, files.read(list, 'file list'));
    for (let word; (word = words.shift());) {
      const { text, place } = word;
      const fail = (why: string): never => {
        throw new LonghandError('INVALID_CONFIG', `${place}: ${why}`);
      };
      const value = (): string => words.shift()?.text ?? fail(`${text} needs a value`);
      const existing = (name: string): string =>
        folders.map((folder) => resolve(folder, name)).find(statsOf) ??
        fail(`${name} is not in ${[...new Set(folders)].join(' or ')}`);
      const addFolder = (to: string[], name: string): void => {
        const found = folders.map((folder) => resolve(folder, name)).find(statsOf);
        if (found) to.push(found);
        else into.warnings.push(`${place}: the folder ${name} does not exist`);
      };
      const define = (setting: string): void => {
        const [name = '', ...rest] = setting.split('=');
        const body = rest.length > 0 ? rest.join('=') : '1';
        try {
          checkDefine(name, body);
        } catch (error) {
          fail(messageOf(error));
        }
        into.defines.set(name, body);
      };
      const nest = (nested: string, isFromBase: boolean): void => {
        const chain = [...within, list];
        if (chain.includes(nested) || chain.length >= MAX_NESTING)
          fail(`the lists name each other in a cycle: ${[...chain, nested].join(' -> ')}`);
        read(nested, isFromBase ? [base, dirname(nested)] : [dirname(nested), base], chain);
      };
      const items = text.match(/(?:"[^"]*"|[^+])+/g)?.slice(1) ?? [];

      if (text === '-f' || text === '-F') nest(existing(value()), text === '-f');
      else if (text === '-v') into.libraryFiles.push(existing(value()));
      else if (text === '-y') addFolder(into.libraryDirs, value());
      else if (text.startsWith('-I')) addFolder(into.includeDirs, text.slice(2) || value());
      else if (text.startsWith('-D')) define(text.slice(2) || value());
      else if (text.startsWith('+define+')) items.forEach(define);
      else if (text.startsWith('+libext+')) into.libraryExtensions.push(...items);
      else if (text.startsWith('+incdir+'))
        for (const item of items) addFolder(into.includeDirs, item);
      else if (HARMLESS_WITH_VALUE.test(text))
        into.warnings.push(`${place}: ${text} ${value()} is ignored`);
      else if (HARMLESS.test(text)) into.warnings.push(`${place}: ${text} is ignored`);
      else if (/^[-+]/.test(text))
        fail(
          `${text} is not known; a list may hold files, -f, -F, -v, -y, -I, -D, +incdir+, +define+ and +libext+`,
        );
      else if (isFileList(text)) nest(existing(text), false);
      else into.sources.push(existing(text));
    }
  };
  read(path, [dirname(path), base], []);
}

function wordsOf(list: string, text: string): Word[] {
  let [line, counted] = [1, 0];
  return [...text.matchAll(COMMENT_OR_WORD)].flatMap(({ 1: written, index }) => {
    if (written === undefined) return [];
    line += text.slice(counted, index).split('\n').length - 1;
    counted = index;
    const place = `${list}:${line}`;
    // The quotation marks in a define belong to its value.
    const bare = /^(\+define\+|-D)/.test(written)
      ? written.replaceAll('\\"', '"')
      : written.replace(/\\(.)|"/g, '$1');
    return { text: withVariables(bare, place), place };
  });
}

function withVariables(word: string, place: string): string {
  return word.replace(/\$(\w+|\{\w+\}|\(\w+\))/g, (_, written: string) => {
    const name = written.replace(/\W/g, '');
    const value = process.env[name];
    if (value !== undefined) return value;
    const message = `${place}: the environment variable ${name} is not set`;
    throw new LonghandError('INVALID_CONFIG', message);
  });
}
