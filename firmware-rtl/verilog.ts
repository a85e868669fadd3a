import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { wrapLines } from './wrap-lines.js';

const LITERAL_BITS = 128;

/** The keywords that SystemVerilog added, which older Verilog may use as names. */
const NEWER_KEYWORDS = new Set(
  `accept_on alias always_comb always_ff always_latch assert assume before bind bins binsof bit break
  byte chandle checker class clocking const constraint context continue cover covergroup coverpoint
  cross dist do endchecker endclass endclocking endgroup endinterface endpackage endprogram
  endproperty endsequence enum eventually expect export extends extern final first_match foreach
  forkjoin global iff ignore_bins illegal_bins implements implies import inside int interconnect
  interface intersect join_any join_none let local logic longint matches modport nettype new nexttime
  null package packed priority program property protected pure rand randc randcase randsequence ref
  reject_on restrict return s_always s_eventually s_nexttime s_until s_until_with sequence shortint
  shortreal soft solve static string strong struct super sync_accept_on sync_reject_on tagged this
  throughout timeprecision timeunit type typedef union unique unique0 until until_with untyped var
  virtual void wait_order weak wildcard with within`.split(/\s+/),
);

/** A count of bits: a number, or an expression in a module's localparams. */
export type Bits = number | string;

export interface RtlFile {
  readonly name: string;
  readonly text: string;
  /** The path of a user's own file. Its copy keeps its line numbers. */
  readonly origin?: string;
  /** Another file includes it, so tools are not given it. */
  readonly isHeader?: boolean;
  /** `$readmemh` or `$readmemb` reads it. */
  readonly isData?: boolean;
  /** It uses SystemVerilog's keywords as names. */
  readonly isVerilog2005?: boolean;
  /** How its unit defines each macro that it depends on. */
  readonly macros?: Readonly<Record<string, string>>;
}

export function isUsersFile({ origin }: RtlFile): boolean {
  return origin !== undefined;
}

/** `name`, with `prefix` before it as often as it takes. Some file systems ignore case. */
export function freeName(name: string, prefix: string, taken: readonly string[]): string {
  const isTaken = taken.some((each) => each.toLowerCase() === name.toLowerCase());
  return isTaken ? freeName(`${prefix}_${name}`, prefix, taken) : name;
}

/** A name of the user's, escaped unless it is plain and no keyword of SystemVerilog. */
export function verilogName(name: string): string {
  return /^[A-Za-z_][\w$]*$/.test(name) && !NEWER_KEYWORDS.has(name) ? name : `\\${name} `;
}

/** The names of the files that a tool is given, in order. */
export function sourceNames(files: readonly RtlFile[]): string[] {
  return files.filter(({ isHeader, isData }) => !isHeader && !isData).map(({ name }) => name);
}

/** One generated module in a file of its own, opening with its purpose. A tab indents a line of that. */
export function generatedModule(name: string, purpose: string, body: string): RtlFile {
  const comment = purpose
    .trim()
    .split('\n')
    .map((line) => `// ${line.includes('\t') ? '  ' : ''}${line.trim()}`.trimEnd())
    .join('\n');
  return { name: `${name}.sv`, text: `${comment}\n\nmodule ${name} ${body.trim()}\nendmodule\n` };
}

/** As `generatedModule`, with long lines wrapped. */
export function wrappedModule(name: string, purpose: string, body: string): RtlFile {
  const file = generatedModule(name, purpose, body);
  return { ...file, text: wrapLines(file.text) };
}

/** Modules kept as plain SystemVerilog. Each path starts from the URL `beside`, and has no `.sv`. */
export function plainModules(beside: string, ...paths: string[]): RtlFile[] {
  return paths.map((path) => ({
    name: `${basename(path)}.sv`,
    text: readFileSync(new URL(`${path}.sv`, beside), 'utf8'),
  }));
}

/** The number of bits that hold every value from 0 to `largest`. */
export function bitsFor(largest: number): number {
  return Math.max(1, Math.ceil(Math.log2(largest + 1)));
}

/** A packed range such as `[31:0]` or `[Wide-1:0]`. */
export function range(bits: Bits): string {
  return typeof bits === 'number' ? `[${bits - 1}:0]` : `[${bits}-1:0]`;
}

/** The type of a signal, which has no range if it is one bit. */
export function logicType(bits: Bits): string {
  return bits === 1 ? 'logic' : `logic ${range(bits)}`;
}

/** Joins repeated statements so that each starts at the given column. */
export function lines(statements: readonly string[], indent = 2): string {
  return statements.join(`\n${' '.repeat(indent)}`);
}

/** A port, under a comment that says what it is. */
export function port(name: string, comment = '', bits: Bits = 1): string {
  const direction = name.endsWith('_o') ? 'output' : 'input ';
  return `${comment && `// ${comment}\n  `}${direction} ${logicType(bits)} ${name}`;
}

/** A lone expression needs no braces. */
export function concatenation(expressions: readonly string[]): string {
  return expressions.length > 1 ? `{${expressions.join(', ')}}` : expressions.join();
}

/** The low `bits` bits of a value. A long one is a concatenation, so that its line can wrap. */
export function hexLiteral(bits: number, value: bigint): string {
  const pieces = [];
  for (let low = 0; low < bits; low += LITERAL_BITS) {
    const width = Math.min(LITERAL_BITS, bits - low);
    pieces.unshift(`${width}'h${BigInt.asUintN(width, value >> BigInt(low)).toString(16)}`);
  }
  return concatenation(pieces);
}

/** A constant's name, from one in snake case. */
export function pascalCase(name: string): string {
  return name.toLowerCase().replace(/(?:^|_)(.)/g, (_, letter: string) => letter.toUpperCase());
}
