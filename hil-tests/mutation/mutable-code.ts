// Which parts of a user's Verilog may be mutated. The rest is overwritten, so that offsets are kept.
import { codeOf, declarationsOf } from '../../firmware-rtl/verilog-text.js';
import type { RtlFile } from '../../firmware-rtl/verilog.js';

const ESCAPED_NAME = /\\\S+/g;
const ATTRIBUTE = /\(\*(?!\s*\))[^]*?\*\)/g;
const DIRECTIVE = /`(?:define|timescale|line|pragma)\b(?:\\\r?\n|.)*/g;
/** What only declares, checks or prints: a change there is no fault in the logic. */
const NO_LOGIC = [
  /\b(specify|property|sequence|covergroup)\b(?!\s*\()[^]*?\bend\1\b/g,
  /\b(?:module|function|task|input|output|inout|parameter|localparam|defparam|typedef|import)\b[^;]*/g,
  /\$(?:f?(?:display|write|strobe|monitor)[bho]?|info|warning|error|fatal|finish|readmem[bh])\b[^;]*/g,
  /#\s*[\d.]+/g,
];
/** These lead up to brackets that hold a check, a loop's bounds, events, parameters or a macro's arguments. */
const BEFORE_ARGUMENTS =
  /(?:\b(?:(?:assert|assume|cover|restrict)(?:\s+(?:property|final))?|for)\s*|[@#]\s*|`\w+)\(/g;
/** A range, a cast's width or a replication's count, where a change merely resizes something. */
const SIZE = /(?<=\[)(?:[^[\]?]|\[[^[\]]*\])*:[^[\]]*(?=\])|\([^()]*\)(?=')|(?<=\{)[^{},;]+(?=\{)/g;

const overwritten = (text: string, filler: string): string => text.replace(/./g, filler);
const blank = (text: string): string => overwritten(text, ' ');
const asName = (text: string): string => overwritten(text, '_');

/** The text's logic, less any module that `isUsed` denies. Sizes are in it only if `withSizes`. */
export function mutableCode(
  text: string,
  isUsed: (module: string) => boolean,
  withSizes: boolean,
): string {
  let code = codeOf(text).replace(DIRECTIVE, blank).replace(ESCAPED_NAME, asName);
  for (const { kind, name, offset, code: body } of declarationsOf(text)) {
    if (kind === 'module' && !isUsed(name))
      code = blankedBetween(code, offset, offset + body.length);
  }
  code = code.replace(ATTRIBUTE, blank);
  for (const { 0: lead, index } of [...code.matchAll(BEFORE_ARGUMENTS)]) {
    const start = index + lead.length;
    if (code[start - 1] === '(') code = blankedBetween(code, start, closingBracket(code, start));
  }
  for (const pattern of NO_LOGIC) code = code.replace(pattern, blank);
  return withSizes ? code : code.replace(SIZE, asName);
}

function blankedBetween(code: string, start: number, end: number): string {
  return code.slice(0, start) + blank(code.slice(start, end)) + code.slice(end);
}

function closingBracket(code: string, start: number): number {
  let at = start;
  for (let depth = 1; at < code.length; at++) {
    depth += Number(code[at] === '(') - Number(code[at] === ')');
    if (depth === 0) break;
  }
  return at;
}

/** Every name that `top` leads to, through the modules that it mentions. It errs towards too many. */
export function namesUnder(top: string, files: readonly RtlFile[]): Set<string> {
  const namesIn = (code: string): string[] => code.match(/[\w$]+/g) ?? [];
  const names = new Set([top]);
  const modules = files.flatMap(({ text, isData }) => {
    if (isData) return [];
    const declared = declarationsOf(text).filter(({ kind }) => kind === 'module');
    // A macro or a header may hold an instance, and be used in any module.
    const outside = declared.reduce(
      (code, { offset, code: body }) => blankedBetween(code, offset, offset + body.length),
      codeOf(text),
    );
    for (const name of namesIn(outside)) names.add(name);
    return declared;
  });
  for (const name of names) {
    for (const { code } of modules.filter((module) => module.name === name))
      for (const mentioned of namesIn(code)) names.add(mentioned);
  }
  return names;
}
