// Wraps generated SystemVerilog, whose lists grow with a unit's sizes. It changes only white space
// and where comments break.

const COLUMNS = 100;
const CONTINUATION = '    ';

/** What a break costs before each operator. It is least at those that bind most loosely. */
const OPERATORS = [/^[?:] /, /^\|\| /, /^&& /, /^[|^&] /, /^[-+] /];

/** The space at which to break a line of code: late in it, and in as few brackets as can be. */
function breakOf(line: string, indent: number): number | undefined {
  let best: { at: number; cost: number } | undefined;
  let depth = 0;
  for (let at = indent; at < line.length && (at <= COLUMNS || !best); at++) {
    const character = line.charAt(at);
    depth += Number('([{'.includes(character)) - Number(')]}'.includes(character));
    if (character !== ' ' || line[at - 1] === ' ') continue;
    const operator = OPERATORS.findIndex((pattern) => pattern.test(line.slice(at + 1)));
    const binding = line[at - 1] === ',' ? 0 : operator < 0 ? 16 : operator + 1;
    const cost = 6 * depth + binding + (at < COLUMNS / 3 ? 100 : 0);
    if (!best || cost <= best.cost) best = { at, cost };
  }
  return best?.at;
}

function wrapCode(line: string, margin = ' '.repeat(line.search(/\S|$/)) + CONTINUATION): string[] {
  const at = line.length > COLUMNS ? breakOf(line, line.search(/\S/)) : undefined;
  if (at === undefined) return [line];
  return [line.slice(0, at), ...wrapCode(margin + line.slice(at).trimStart(), margin)];
}

/** Joins items by spaces, with as many on each line as fit. An item is never broken. */
export function fillLines(items: readonly string[], columns: number): string[] {
  const filled: string[] = [];
  for (const item of items) {
    const fits = filled.length > 0 && `${filled.at(-1)} ${item}`.length <= columns;
    filled.push(fits ? `${filled.pop()} ${item}` : item);
  }
  return filled;
}

export function wrapLines(text: string): string {
  const pending = text.split('\n').reverse();
  const wrapped: string[] = [];
  for (let line = pending.pop(); line !== undefined; line = pending.pop()) {
    const [, indent = '', code = '', opening = ''] = /^( *)(.*?) *(\/\/ *|$)/.exec(line) ?? [];
    const at = line.lastIndexOf(' ', COLUMNS);
    const margin = indent + opening;
    if (line.length <= COLUMNS || !opening) wrapped.push(...wrapCode(line));
    else if (code) pending.push(indent + code, indent + line.slice(line.indexOf('//')));
    else if (at < margin.length) wrapped.push(line);
    else {
      // The rest of a sentence joins the comment's next line, so that no stub is left between them.
      const next = pending.at(-1) ?? '';
      const runsOn = !/[.:]$/.test(line) && next.startsWith(margin) && next[margin.length] !== ' ';
      const following = runsOn ? ` ${pending.pop()?.slice(margin.length)}` : '';
      wrapped.push(line.slice(0, at));
      pending.push(margin + line.slice(at + 1) + following);
    }
  }
  return wrapped.join('\n');
}
