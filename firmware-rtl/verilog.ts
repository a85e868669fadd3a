import { readFileSync } from 'node:fs';

export interface RtlFile {
  readonly name: string;
  readonly text: string;
  /** The path of a user's own file. Its copy keeps its line numbers. */
  readonly origin?: string;
  /** Another file includes it, so tools are not given it. */
  readonly isHeader?: boolean;
}

/** The names of the files that a tool is given, in order. */
export function sourceNames(files: readonly RtlFile[]): string[] {
  return files.filter(({ isHeader }) => !isHeader).map(({ name }) => name);
}

/** One generated module in a file of its own, opening with its purpose. */
export function generatedModule(name: string, purpose: string, body: string): RtlFile {
  const comment = purpose
    .trim()
    .split('\n')
    .map((line) => `// ${line.trim()}`.trimEnd())
    .join('\n');
  return { name: `${name}.sv`, text: `${comment}\n\nmodule ${name} ${body.trim()}\nendmodule\n` };
}

/** A module kept as plain SystemVerilog beside the code that asks for it. */
export function plainModule(name: string, beside: string): RtlFile {
  return { name: `${name}.sv`, text: readFileSync(new URL(`${name}.sv`, beside), 'utf8') };
}

/** The number of bits that hold every value from 0 to `largest`. */
export function bitsFor(largest: number): number {
  return Math.max(1, Math.ceil(Math.log2(largest + 1)));
}

/** A packed range such as `[31:0]`. */
export function range(bits: number): string {
  return `[${bits - 1}:0]`;
}

/** Joins repeated statements so that each starts at the given column. */
export function lines(statements: readonly string[], indent = 2): string {
  return statements.join(`\n${' '.repeat(indent)}`);
}
