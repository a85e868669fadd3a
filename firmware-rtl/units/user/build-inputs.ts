import { checkConfig, checkText } from '../../config-rules.js';

export type BuildValue = string | number | bigint | boolean;

/** What a module is built from. */
export interface BuildInputs {
  /** Verilog and SystemVerilog files, and `.f` lists of them. */
  readonly sources: readonly (string | URL)[];
  /** Folders in which to look for the files of `` `include ``. */
  readonly includeDirs?: readonly (string | URL)[];
  /** Macros. A string is the macro's text, `true` defines it as 1, and `false` leaves it undefined. */
  readonly defines?: Readonly<Record<string, BuildValue>>;
  /**
   * Values for the module's parameters. A string is a Verilog string, unless it is a sized number
   * such as `8'hff`, a package's name such as `alu_pkg::Fast`, or a type such as `logic [7:0]`.
   */
  readonly parameters?: Readonly<Record<string, BuildValue>>;
  /** The files of `$readmemh` and `$readmemb`, where they do not lie beside the sources. */
  readonly dataFiles?: readonly (string | URL)[];
}

export const BUILD_INPUT_KEYS = [
  'sources',
  'includeDirs',
  'defines',
  'parameters',
  'dataFiles',
] as const satisfies readonly (keyof BuildInputs)[];

export const VERILOG_NAME = /^[A-Za-z_][\w$]*$/;

/** Checks their form alone, since a machine that only drives a board has no sources to read. */
export function checkBuildInputs(inputs: BuildInputs): void {
  const { sources, includeDirs = [], dataFiles = [], defines = {}, parameters = {} } = inputs;
  checkConfig(Array.isArray(sources) && sources.length > 0, 'sources', 'a list of files', sources);
  checkPaths('sources', sources);
  checkPaths('includeDirs', includeDirs);
  checkPaths('dataFiles', dataFiles);
  checkValues('define', defines);
  checkValues('parameter', parameters);
  for (const [name, value] of Object.entries(defines)) checkDefine(name, String(value));
}

/** A macro's text must end where its line does, and swallow nothing that follows it. */
export function checkDefine(name: string, text: string): void {
  checkText('the name of a define', name, VERILOG_NAME, 'a plain Verilog name');
  const code = text.replace(/"(?:\\.|[^"\\])*"/g, '');
  const isWhole = !/[^\P{Cc}\t]/u.test(text) && !/"|\/[/*]|\\\s*$/.test(code);
  const rule = 'one line, with no comment, open string or final backslash';
  checkConfig(isWhole, `the define ${name}`, rule, JSON.stringify(text));
}

function checkPaths(name: string, paths: unknown): void {
  checkConfig(Array.isArray(paths), name, 'a list of paths', paths);
  for (const path of paths as unknown[]) {
    const isPath = path instanceof URL ? path.protocol === 'file:' : typeof path === 'string';
    checkConfig(isPath && path !== '', `each of ${name}`, 'a path or a file URL', path);
  }
}

function checkValues(kind: string, values: unknown): void {
  const isRecord = typeof values === 'object' && values !== null && !Array.isArray(values);
  checkConfig(isRecord, `${kind}s`, 'an object of names and values', values);
  for (const [name, value] of Object.entries(values as object)) {
    checkText(`the name of a ${kind}`, name, VERILOG_NAME, 'a plain Verilog name');
    const isValue = ['string', 'bigint', 'boolean'].includes(typeof value) || isExact(value);
    const rule = 'a string, a boolean, a bigint or a number up to 2^53';
    checkConfig(isValue, `the ${kind} ${name}`, rule, value);
  }
}

function isExact(value: unknown): boolean {
  return typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
}
