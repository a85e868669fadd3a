import { readFileSync } from 'node:fs';
import { wrapLines } from './wrap-lines.js';

const LITERAL_BITS = 128;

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

/** A port, under a comment that says what it is. `bits` is a number or a constant expression. */
export function port(name: string, comment = '', bits: number | string = 1): string {
  const direction = name.endsWith('_o') ? 'output' : 'input ';
  const width = bits === 1 ? '' : `${rangeOf(bits)} `;
  return `${comment && `// ${comment}\n  `}${direction} logic ${width}${name}`;
}

/** A packed range whose width may be a constant expression, such as `[Wide-1:0]`. */
export function rangeOf(bits: number | string): string {
  return typeof bits === 'number' ? range(bits) : `[${bits}-1:0]`;
}

/** The low `bits` bits of a value. A long one is a concatenation, so that its line can wrap. */
export function hexLiteral(bits: number, value: bigint): string {
  const pieces = [];
  for (let low = 0; low < bits; low += LITERAL_BITS) {
    const width = Math.min(LITERAL_BITS, bits - low);
    pieces.unshift(`${width}'h${BigInt.asUintN(width, value >> BigInt(low)).toString(16)}`);
  }
  return pieces.length > 1 ? `{${pieces.join(', ')}}` : pieces.join();
}

/** As `generatedModule`, with long lines wrapped. A tab indents a line of the purpose. */
export function wrappedModule(name: string, purpose: string, body: string): RtlFile {
  const header = purpose
    .trim()
    .split('\n')
    .map((line) => `// ${line.includes('\t') ? '  ' : ''}${line.trim()}`.trimEnd());
  const text = `${header.join('\n')}\n\nmodule ${name} ${body.trim()}\nendmodule\n`;
  return { name: `${name}.sv`, text: wrapLines(text) };
}
