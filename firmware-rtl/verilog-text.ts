// What can be told of a user's Verilog from its text. Every branch of an `ifdef counts, since tools
// take different ones.

/** A comment, a macro's quotation mark, or a string. Any of them hides the others inside it. */
const LEXEME = /\/\/.*|\/\*[^]*?\*\/|`\\?`?"|"(?:\\.|[^"\\\n])*"/g;
const DECLARATION =
  /\b(module|package|interface|primitive)\s+(?:(?:automatic|static)\s+)?(?!class\b)([A-Za-z_][\w$]*)(?=\s*(?:[#(;`]|import\b))/g;
const DEFINITION = /`define[ \t]+(\w+)(?:\(([^)]*)\))?((?:\\\r?\n|.)*)/g;

const blank = (text: string): string => text.replace(/./g, ' ');

/** The text with spaces in place of its comments, so that every offset is kept. */
export function withoutComments(text: string): string {
  return text.replace(LEXEME, (found) => (found.startsWith('/') ? blank(found) : found));
}

/** As `withoutComments`, and with spaces in place of strings too. */
export function codeOf(text: string): string {
  return text.replace(LEXEME, blank);
}

/** Replaces what is inside each string. `before` is the text that leads up to it on its line. */
export function mapStrings(text: string, map: (inside: string, before: string) => string): string {
  return text.replace(LEXEME, (found, offset: number) => {
    if (!found.startsWith('"')) return found;
    const before = text.slice(text.lastIndexOf('\n', offset) + 1, offset);
    return `"${map(found.slice(1, -1), before)}"`;
  });
}

export interface Declaration {
  readonly kind: string;
  readonly name: string;
  readonly offset: number;
  /** From its keyword to its end, as `codeOf` gives it. */
  readonly code: string;
}

/** The modules, packages, interfaces and primitives that a text declares. */
export function declarationsOf(text: string): Declaration[] {
  const code = codeOf(text);
  return [...code.matchAll(DECLARATION)].map(({ 1: kind = '', 2: name = '', index: offset }) => {
    const end = code.indexOf(`end${kind}`, offset);
    return { kind, name, offset, code: code.slice(offset, end < 0 ? undefined : end) };
  });
}

/** The names that stand before a `::`. */
export function packagesUsedBy(text: string): Set<string> {
  return namesIn(codeOf(text), /\b(\w+)\s*::/g);
}

/** The names that stand where an instance has its module's. Some are keywords or types. */
export function modulesUsedBy(text: string): Set<string> {
  const instance = /(?<![\w$`.])(\w+)(?=\s*#|\s+[\w$\\]+\s*(?:\[[^\]]*\]\s*)?\()/g;
  return namesIn(codeOf(text).replace(DECLARATION, ''), instance);
}

export interface Macro {
  readonly name: string;
  readonly formals?: readonly string[];
  readonly body: string;
  readonly offset: number;
}

export function macrosDefinedBy(text: string): Macro[] {
  return [...withoutComments(text).matchAll(DEFINITION)].map(
    ({ 1: name = '', 2: formals, 3: body = '', index: offset }) => ({
      name,
      formals: formals?.split(',').map((formal) => formal.trim()),
      body: body.trim(),
      offset,
    }),
  );
}

export function macrosTestedBy(text: string): Set<string> {
  return namesIn(codeOf(text), /`(?:ifn?def|elsif)\s+(\w+)/g);
}

/** Directives are among the names too. */
export function macrosExpandedBy(text: string): Set<string> {
  return namesIn(codeOf(text), /`(\w+)/g);
}

function namesIn(code: string, pattern: RegExp): Set<string> {
  return new Set([...code.matchAll(pattern)].map(([, name = '']) => name));
}
